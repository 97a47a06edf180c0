import { wrongType } from '../check.ts';
import type { Bytes, Sink, SinkWriter, Writer } from '../contract.ts';
import { hasMethods } from '../has-methods.ts';
import {
  NodeStreamWriter,
  type NodeWritable,
  StdioWriter,
} from '../node-streams/node-stream-writer.ts';
import { WrapperCache } from '../wrapper-cache.ts';
import { ForeignWriter } from './foreign-writer.ts';
import { SerialWriter } from './serial-writer.ts';
import { WebStreamWriter } from './web-stream-writer.ts';

const writers = /* @__PURE__ */ new WrapperCache<SerialWriter>();

/** Writes to any sink as a Writer. A sink always gives the same one, so writes keep their order. */
export function toWriter(sink: Sink): SinkWriter {
  return toSerialWriter(sink);
}

/** {@link toWriter}, with `writeOwned` and `flush` in view. */
export function toSerialWriter(sink: Sink): SerialWriter {
  const target: unknown = sink;
  if (target instanceof SerialWriter) return target;
  if (typeof target === 'object' && target !== null) {
    if (hasMethods<NodeWritable>(target, 'write', 'end', 'on')) {
      return writers.get(
        target,
        () => new (target._isStdio ? StdioWriter : NodeStreamWriter)(target),
      );
    }
    if (hasMethods<WritableStream<Bytes>>(target, 'getWriter')) {
      return writers.get(target, () => new WebStreamWriter(target));
    }
    // A WritableStream's own writer has these methods too, but keeps none of the contract.
    if (hasMethods<Writer>(target, 'write', 'close', 'abort') && !('releaseLock' in target)) {
      return writers.get(target, () => new ForeignWriter(target));
    }
  }
  throw wrongType('sink', 'a Writer, a Node Writable or a WritableStream', sink);
}
