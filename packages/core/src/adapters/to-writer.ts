import { SerialWriter } from '../base/serial-writer.ts';
import type {
  ByteBufLike,
  Bytes,
  Sink,
  SinkWriter,
  StringBuilderLike,
  Writer,
} from '../contract.ts';
import { wrongType } from '../support/check.ts';
import { hasMethods } from '../support/has-methods.ts';
import { WrapperCache } from '../support/wrapper-cache.ts';
import { BufferWriter } from './buffer-writer.ts';
import { ForeignWriter } from './foreign-writer.ts';
import {
  NodeStreamWriter,
  type NodeWritable,
  StdioWriter,
} from './node-streams/node-stream-writer.ts';
import { isStandardOutput } from './node-streams/stream-state.ts';
import { WebStreamWriter } from './web-streams/web-stream-writer.ts';

const writers = /* @__PURE__ */ new WrapperCache<SerialWriter>();

const SINKS = 'a Writer, a Node Writable, a WritableStream, a ByteBuf or a StringBuilder';

/** Writes to any sink as a Writer. A stream always gives the same one, so writes keep their order. */
export function toWriter(sink: Sink): SinkWriter {
  return toSerialWriter(sink);
}

/** {@link toWriter}, with `writeOwned` and `flush` in view. */
export function toSerialWriter(sink: Sink): SerialWriter {
  return prepareWriter(sink)();
}

/** {@link toSerialWriter} in two steps: this one refuses a bad sink, and touches no good one. */
export function prepareWriter(sink: Sink): () => SerialWriter {
  const target: unknown = sink;
  if (target instanceof SerialWriter) return () => target;
  if (typeof target !== 'object' || target === null) throw wrongType('sink', SINKS, sink);
  if (hasMethods<NodeWritable>(target, 'write', 'end', 'on')) {
    const Adapter = isStandardOutput(target) ? StdioWriter : NodeStreamWriter;
    return () => writers.get(target, () => new Adapter(target));
  }
  if (hasMethods<WritableStream<Bytes>>(target, 'getWriter')) {
    if (target.locked && !writers.has(target)) {
      throw new TypeError('sink is a WritableStream locked to another writer');
    }
    return () => writers.get(target, () => new WebStreamWriter(target));
  }
  // A WritableStream's own writer has these methods too, but keeps none of the contract.
  if (hasMethods<Writer>(target, 'write', 'close', 'abort') && !('releaseLock' in target)) {
    return () => writers.get(target, () => new ForeignWriter(target));
  }
  // Not cached, so that a buffer can be filled again after a Writer of it was closed.
  if (isBuffer(target)) return () => new BufferWriter(target);
  throw wrongType('sink', SINKS, sink);
}

/** Whether `value` is a `ByteBuf` or a `StringBuilder`. */
function isBuffer(value: object): value is ByteBufLike | StringBuilderLike {
  if (hasMethods<ByteBufLike>(value, 'writeBytes')) return typeof value.writerIndex === 'number';
  return hasMethods<StringBuilderLike>(value, 'appendBytes', 'appendCodePoint');
}
