export * from './streams/file-kinds.js';
export * from './streams/scripted-endings.js';
export * from './streams/sink-kinds.js';
export * from './streams/source-kinds.js';
export * from './streams/spent-conformance.ts';
export { archiveOf, readableStreams, serve } from './streams/support.js';
export { default as FormData } from 'form-data';
export { Minipass } from 'minipass';
export * as tar from 'tar';
