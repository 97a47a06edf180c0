export type { ForwardReader, ForwardReaderOptions, SeekOptions } from './forward-reader.ts';
export type { ReverseReader, ReverseReaderOptions } from './reverse/reverse-reader.ts';
export { type SharedReadAllOptions, SharedSource } from './shared-source.ts';
export type { SharedSourceOptions } from './store/open-store.ts';
export type { RandomAccess } from './store/random-access.ts';
export type { TextReader } from './text/text-reader.ts';
export type { TextType } from './text/text-type.ts';
