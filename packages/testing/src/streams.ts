export * from './streams/sink-kinds.js';
export * from './streams/source-kinds.js';
export * from './streams/spent-conformance.ts';
export { archiveOf, readableStreams } from './streams/support.js';
export { default as FormData } from 'form-data';
export { Minipass } from 'minipass';
export * as tar from 'tar';
