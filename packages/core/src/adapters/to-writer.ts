import { SerialWriter } from '../base/serial-writer.ts';
import type {
  ByteBufLike,
  Bytes,
  IterableStreamWriter,
  Sink,
  SinkWriter,
  StringBuilderLike,
  Writer,
} from '../contract.ts';
import { wrongType } from '../support/check.ts';
import { hasMethods } from '../support/has-methods.ts';
import type { NodeStream } from './node-streams/stream-state.ts';
import { writeSink } from './stream-adapters.ts';
import { writers } from './writer-cache.ts';

const SINKS = 'a Writer, a Node Writable, a WritableStream, a ByteBuf or a StringBuilder';

/** Writes to any sink as a Writer. A stream always gives the same one, so writes keep their order. */
export function toWriter(sink: Sink): SinkWriter {
  return prepareWriter(sink)();
}

/** Checks `sink` without touching it. The returned function does the rest of `toWriter`. */
export function prepareWriter(sink: Sink): () => SerialWriter {
  const target: unknown = sink;
  if (target instanceof SerialWriter) return () => target;
  if (typeof target !== 'object' || target === null) throw wrongType('sink', SINKS, sink);
  if (hasMethods<NodeStream>(target, 'write', 'end', 'on')) {
    return () => writers.get(target, () => writeSink({ kind: 'node', sink: target }));
  }
  if (hasMethods<WritableStream<Bytes>>(target, 'getWriter')) {
    if (target.locked && !writers.has(target)) {
      throw new TypeError('sink is a WritableStream locked to another writer');
    }
    return () => writers.get(target, () => writeSink({ kind: 'web', sink: target }));
  }
  // A WritableStream's own writer has these methods too, but keeps none of the contract.
  if (hasMethods<Writer>(target, 'write', 'close', 'abort') && !('releaseLock' in target)) {
    return () => writers.get(target, () => writeSink({ kind: 'writer', sink: target }));
  }
  if (hasMethods<IterableStreamWriter>(target, 'write', 'end', 'fail')) {
    return () => writers.get(target, () => writeSink({ kind: 'iter', sink: target }));
  }
  // Not cached, so that a buffer can be filled again after a Writer of it was closed.
  if (isBuffer(target)) return () => writeSink({ kind: 'buffer', sink: target });
  throw wrongType('sink', SINKS, sink);
}

/** Whether `value` is a `ByteBuf` or a `StringBuilder`. */
function isBuffer(value: object): value is ByteBufLike | StringBuilderLike {
  if (hasMethods<ByteBufLike>(value, 'writeBytes')) return typeof value.writerIndex === 'number';
  return hasMethods<StringBuilderLike>(value, 'appendBytes', 'appendCodePoint');
}
