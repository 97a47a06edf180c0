import { isArrayBuffer } from '../base/chunk-encoder.ts';
import { ORIGINS } from '../base/origins.ts';
import type { Chunk, Reader, Source, SourceReader } from '../contract.ts';
import { acrossCopies } from '../support/across-copies.ts';
import { checkAttached, encodeText } from '../support/bytes.ts';
import { wrongType } from '../support/check.ts';
import { hasMethods } from '../support/has-methods.ts';
import { WrapperCache } from '../support/wrapper-cache.ts';
import { type BufferChunks, BufferReader } from './buffer-reader.ts';
import { CustomReader } from './custom-reader.ts';
import { startsOnlyWhenPiped } from './node-streams/piped-source.ts';
import type { NodeStream } from './node-streams/stream-state.ts';
import { IteratorReader } from './pulled/iterator-reader.ts';
import { readNodeStream, type StreamReader } from './stream-adapters.ts';
import { WebStreamReader } from './web-streams/web-stream-reader.ts';

/** A stream's reader holds its unread bytes, so every copy of the package must find the same one. */
const readers = /* @__PURE__ */ new WrapperCache<SourceReader & Partial<CachedExtras>>(() =>
  acrossCopies('readers', () => new WeakMap()),
);

type CachedExtras = Pick<IteratorReader, 'spent'> & Pick<StreamReader, 'putBack'>;

/** The method that gives a `ByteBuf`'s {@link BufferChunks}. */
const CHUNKS: unique symbol = /* @__PURE__ */ Symbol.for('@x/core.bufferChunks');

const SOURCES = 'a Reader, stream, Response, Blob, iterable of chunks, Uint8Array or ArrayBuffer';

/**
 * Reads any source as a Reader. A stream or iterator always gives the same one, so a second
 * wrapper finds what the first had not delivered. A `Blob`, array or `Uint8Array` starts afresh.
 * An async iterable counts as a stream until its reader has ended, failed or been closed.
 */
export function toReader(source: Source): SourceReader {
  return prepareReader(source)();
}

/** Checks `source` without touching it. The returned function does the rest of `toReader`. */
export function prepareReader(source: Source): () => SourceReader {
  if (typeof source === 'string') {
    throw new TypeError('source must not be a string: use fromText(text), or open the file');
  }
  if (typeof source !== 'object' || source === null) throw wrongType('source', SOURCES, source);
  if (ORIGINS in source) return () => source as object as SourceReader;
  if (!ArrayBuffer.isView(source) && !isArrayBuffer(source)) return prepareObject(source);
  if (ArrayBuffer.isView(source)) checkAttached('source', source);
  return () => new IteratorReader([source].values());
}

/** For code that reads `stream` itself: puts back what a Reader of it has taken and not delivered. */
export function putBackUnread(stream: object): void {
  readers.find(stream)?.putBack?.();
}

/** A Reader of `text` as UTF-8. */
export function fromText(text: string): SourceReader {
  if (typeof text !== 'string') throw wrongType('text', 'a string', text);
  return toReader(encodeText(text));
}

function prepareObject(source: object): () => SourceReader {
  if (hasMethods<{ [CHUNKS](): BufferChunks }>(source, CHUNKS)) {
    return () => unspentReader(source, () => new BufferReader(source[CHUNKS]()));
  }
  if (isNodeReadable(source)) return () => readers.get(source, () => readNodeStream(source));
  if (hasMethods<ReadableStream<unknown>>(source, 'getReader')) {
    if (source.locked && !readers.has(source)) {
      throw new TypeError('source is a ReadableStream locked to another reader');
    }
    return () => readers.get(source, () => new WebStreamReader(source));
  }
  if (hasMethods<Reader>(source, 'read', 'close', Symbol.asyncIterator)) {
    return () => readers.get(source, () => new CustomReader(source));
  }
  if ('bodyUsed' in source) return prepareResponse(source as Response);
  if (hasMethods<Blob>(source, 'stream', 'arrayBuffer')) return () => toReader(source.stream());
  if (hasMethods<AsyncIterable<Chunk>>(source, Symbol.asyncIterator)) {
    return () => fromAsyncIterable(source);
  }
  if (hasMethods<Iterable<Chunk>>(source, Symbol.iterator)) {
    return () => fromIterator(source[Symbol.iterator]());
  }
  throw wrongType('source', SOURCES, source);
}

function isNodeReadable(source: object): source is NodeStream {
  if (hasMethods<NodeStream>(source, 'read', 'unshift', 'on')) return true;
  if (!hasMethods<NodeStream>(source, 'pipe', 'on')) return false;
  if (Symbol.asyncIterator in source) return 'read' in source;
  // Every Writable has a `pipe` too, which only fails.
  return source.readable !== undefined || !('write' in source) || startsOnlyWhenPiped(source);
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
  return 'next' in source ? readers.get(source, begin) : unspentReader(source, begin);
}

/** The reader of `source`, or a new one if that has nothing more to give. */
function unspentReader(source: object, create: () => SourceReader): SourceReader {
  if (readers.find(source)?.spent) readers.delete(source);
  return readers.get(source, create);
}

function prepareResponse({ body, bodyUsed }: Response): () => SourceReader {
  if (body === null) return prepareReader([]);
  if (bodyUsed && !readers.has(body)) {
    throw new TypeError('source is a Response whose body has already been read');
  }
  return prepareReader(body);
}
