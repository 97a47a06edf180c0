// What `ByteBuf` calls. A bundle for browsers gets fill-and-drain.on-demand.ts in place of this file.
export { chunksOf, drain, fill, type FilledBuf, withSource } from './move-bytes.ts';
