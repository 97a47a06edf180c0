// The adapters that a bundle with the condition `x-on-demand` loads late: it gets
// stream-adapters.on-demand.ts in place of this file.
import type { SerialWriter } from '../base/serial-writer.ts';
import { listenForAbort } from '../cancel/on-abort.ts';
import type {
  ByteBufLike,
  Bytes,
  IterableStreamWriter,
  SourceReader,
  StringBuilderLike,
  Writer,
} from '../contract.ts';
import { BufferWriter } from './buffer-writer.ts';
import { CustomWriter } from './custom-writer.ts';
import { NodeStreamReader } from './node-streams/node-stream-reader.ts';
import { NodeStreamWriter, StdioWriter } from './node-streams/node-stream-writer.ts';
import { pipeOut } from './node-streams/pipe-out.ts';
import { startsOnlyWhenPiped } from './node-streams/piped-source.ts';
import { isStandardOutput, type NodeStream } from './node-streams/stream-state.ts';
import { WebStreamWriter } from './web-streams/web-stream-writer.ts';
import { writers } from './writer-cache.ts';

/** The Reader of a Node stream. */
export interface StreamReader extends SourceReader {
  /** Puts the unread bytes back into the stream, if it will take them. */
  putBack(): void;
}

/** A sink whose kind has been recognised. */
export type KnownSink =
  | { readonly kind: 'node'; readonly sink: NodeStream }
  | { readonly kind: 'web'; readonly sink: WritableStream<Bytes> }
  | { readonly kind: 'iter'; readonly sink: IterableStreamWriter }
  | { readonly kind: 'writer'; readonly sink: Writer }
  | { readonly kind: 'buffer'; readonly sink: ByteBufLike | StringBuilderLike };

export function readNodeStream(stream: NodeStream): StreamReader {
  return new NodeStreamReader(startsOnlyWhenPiped(stream) ? pipeOut(stream) : stream);
}

export function writeSink({ kind, sink }: KnownSink): SerialWriter {
  if (kind === 'web') return new WebStreamWriter(sink);
  if (kind === 'iter') return new WebStreamWriter(streamOfWriter(sink));
  if (kind === 'writer') return new CustomWriter(sink);
  if (kind === 'buffer') return new BufferWriter(sink);
  if (!isStandardOutput(sink)) return new NodeStreamWriter(sink);
  // A `LoadingWriter` can be closed for good, so it must not stay the Writer of standard output.
  writers.delete(sink);
  return new StdioWriter(sink);
}

/** A writer of `node:stream/iter`, such as `fileHandle.writer()`. */
function streamOfWriter(writer: IterableStreamWriter): WritableStream<Bytes> {
  // `writer.write` gets no signal, as it would not say how much of a cancelled write was sent.
  return new WritableStream({
    write: (chunk, { signal }) => {
      // A `WritableStream` would call `abort` only after this write has settled.
      const stopListening = listenForAbort(signal, (reason) => writer.fail(reason));
      return Promise.resolve(writer.write(chunk)).finally(stopListening);
    },
    close: async () => void (await writer.end()),
    abort: (reason) => writer.fail(reason),
  });
}
