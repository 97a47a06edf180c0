export { checkDecoder } from './check-decoder/check-decoder.ts';
