import { SerialWriter } from '../base/serial-writer.ts';
import { listenForAbort } from '../cancel/on-abort.ts';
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
import { WrapperCache } from '../support/wrapper-cache.ts';
import { BufferWriter } from './buffer-writer.ts';
import { ForeignWriter } from './foreign-writer.ts';
import { NodeStreamWriter, StdioWriter } from './node-streams/node-stream-writer.ts';
import type { NodeStream } from './node-streams/stream-state.ts';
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
  if (hasMethods<NodeStream>(target, 'write', 'end', 'on')) {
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
  if (hasMethods<IterableStreamWriter>(target, 'write', 'end', 'fail')) {
    return () => writers.get(target, () => new WebStreamWriter(streamOfWriter(target)));
  }
  // Not cached, so that a buffer can be filled again after a Writer of it was closed.
  if (isBuffer(target)) return () => new BufferWriter(target);
  throw wrongType('sink', SINKS, sink);
}

/** A writer of `node:stream/iter`, such as `fileHandle.writer()`. */
function streamOfWriter(writer: IterableStreamWriter): WritableStream<Bytes> {
  // Its own `signal` would not say how much of a cancelled write went, so it gets none.
  return new WritableStream({
    write: (chunk, { signal }) => {
      // A stream would wait for this write before it aborted its sink.
      const stopListening = listenForAbort(signal, (reason) => writer.fail(reason));
      return Promise.resolve(writer.write(chunk)).finally(stopListening);
    },
    close: async () => void (await writer.end()),
    abort: (reason) => writer.fail(reason),
  });
}

/** Whether it is this thread's standard output or error, which `pipe` too leaves open. */
function isStandardOutput(stream: object): boolean {
  const { process } = globalThis as { process?: { stdout?: unknown; stderr?: unknown } };
  const isMarked = (stream as { _isStdio?: unknown })._isStdio === true;
  return isMarked || stream === process?.stdout || stream === process?.stderr;
}

/** Whether `value` is a `ByteBuf` or a `StringBuilder`. */
function isBuffer(value: object): value is ByteBufLike | StringBuilderLike {
  if (hasMethods<ByteBufLike>(value, 'writeBytes')) return typeof value.writerIndex === 'number';
  return hasMethods<StringBuilderLike>(value, 'appendBytes', 'appendCodePoint');
}
