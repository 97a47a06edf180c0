export * from './streams/file-kinds.js';
export * from './streams/sink-kinds.js';
export * from './streams/source-kinds.js';
export * from './streams/spent-conformance.ts';
export { archiveOf, readableStreams, serve } from './streams/support.js';
export { default as FormData } from 'form-data';
export { Minipass } from 'minipass';
export { default as superagent } from 'superagent';
export * as tar from 'tar';
