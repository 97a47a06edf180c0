import { encodeText } from '../bytes.ts';
import { wrongType } from '../check.ts';
import type { Chunk, Reader, Source, SourceReader } from '../contract.ts';
import { hasMethods } from '../has-methods.ts';
import { WrapperCache } from '../wrapper-cache.ts';
import { type NodeReadable, NodeStreamReader } from '../node-streams/node-stream-reader.ts';
import { BaseReader } from './base-reader.ts';
import { isArrayBuffer } from './chunk-encoder.ts';
import { ForeignReader } from './foreign-reader.ts';
import { IteratorReader } from './iterator-reader.ts';
import { SerialReader } from './serial-reader.ts';
import { WebStreamReader } from './web-stream-reader.ts';

const readers = /* @__PURE__ */ new WrapperCache<SourceReader>();

const SOURCES = 'a Reader, stream, Response, Blob, iterable of chunks, Uint8Array or ArrayBuffer';

/**
 * Reads any source as a Reader. A stream or iterator always gives the same one, so a second
 * wrapper finds what the first had not delivered. A `Blob`, array or `Uint8Array` starts afresh.
 * An async iterable counts as a stream until its reader has ended, failed or been closed.
 */
export function toReader(source: Source): SourceReader {
  if (source instanceof SerialReader || source instanceof BaseReader) return source;
  if (typeof source === 'string') {
    throw new TypeError('source must not be a string: use fromText(text), or open the file');
  }
  if (typeof source !== 'object' || source === null) throw wrongType('source', SOURCES, source);
  if (ArrayBuffer.isView(source) || isArrayBuffer(source)) {
    return new IteratorReader([source].values());
  }
  return fromObject(source);
}

/** A Reader of `text` as UTF-8. */
export function fromText(text: string): SourceReader {
  if (typeof text !== 'string') throw wrongType('text', 'a string', text);
  return toReader(encodeText(text));
}

function fromObject(source: object): SourceReader {
  if (hasMethods<NodeReadable>(source, 'read', 'unshift', 'on')) {
    return readers.get(source, () => new NodeStreamReader(source));
  }
  if (hasMethods<ReadableStream<unknown>>(source, 'getReader')) {
    return readers.get(source, () => new WebStreamReader(source));
  }
  if (hasMethods<Reader>(source, 'read', 'close', Symbol.asyncIterator)) {
    return readers.get(source, () => new ForeignReader(source));
  }
  if ('bodyUsed' in source) return fromResponse(source as Response);
  if (hasMethods<Blob>(source, 'stream', 'arrayBuffer')) return toReader(source.stream());
  if (hasMethods<AsyncIterable<Chunk>>(source, Symbol.asyncIterator)) {
    return fromAsyncIterable(source);
  }
  if (hasMethods<Iterable<Chunk>>(source, Symbol.iterator)) {
    return fromIterator(source[Symbol.iterator]());
  }
  throw wrongType('source', SOURCES, source);
}

function fromIterator(iterator: Iterator<Chunk> | AsyncIterator<Chunk>): SourceReader {
  return readers.get(iterator, () => new IteratorReader(iterator));
}

/**
 * An iterable may be a view of a queue, where a second iterator would miss a chunk. So it is
 * iterated afresh only once the reader before has nothing more to give.
 */
function fromAsyncIterable(source: AsyncIterable<Chunk>): SourceReader {
  const begin = (): SourceReader => fromIterator(source[Symbol.asyncIterator]());
  const reader = readers.get(source, begin);
  if ('next' in source || !(reader instanceof IteratorReader && reader.spent)) return reader;
  readers.delete(source);
  return readers.get(source, begin);
}

function fromResponse({ body, bodyUsed }: Response): SourceReader {
  if (body === null) return toReader([]);
  if (bodyUsed && !readers.has(body)) {
    throw new TypeError('source is a Response whose body has already been read');
  }
  return toReader(body);
}
