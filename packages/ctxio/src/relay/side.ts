import type { Sink, Source, SourceReader } from '@x/core';
import {
  awaitTeardown,
  leaveAtNextByte,
  prepareReader,
  prepareWriter,
  type SerialWriter,
  Transport,
  wrongType,
} from '@x/core/internal';

/**
 * One side of a relay: a Node `Duplex`, such as a socket or an HTTP/2 stream, or an input and an
 * output, as in a pair of Web streams.
 */
export type RelaySide = (Source & Sink) | { readonly readable: Source; readonly writable: Sink };

/** A {@link RelaySide} in use. */
export interface Side {
  readonly reader: SourceReader;
  readonly writer: SerialWriter;
  readonly transport: Transport;
}

/** Refuses a bad side, and touches no good one. The result takes it. */
export function prepareSide(name: string, side: RelaySide): () => Side {
  const pair = side as { readable?: unknown; writable?: unknown } | null | undefined;
  const isPair = typeof pair?.readable === 'object' && typeof pair.writable === 'object';
  if (!isPair && !isDuplex(side)) {
    throw wrongType(name, 'a socket, another Duplex, or { readable, writable }', side);
  }
  const [source, sink] = isPair ? [pair.readable, pair.writable] : [side, side];
  const takeReader = prepareReader(source as Source);
  const takeWriter = prepareWriter(sink as Sink);
  return () => {
    // Otherwise Node would end its output as soon as its input ends.
    if (isDuplex(sink) && 'allowHalfOpen' in sink) sink.allowHalfOpen = true;
    return { reader: takeReader(), writer: takeWriter(), transport: new Transport(sink as object) };
  };
}

function isDuplex(value: unknown): value is object {
  const { read, write, pipe } = (value ?? {}) as Record<string, unknown>;
  return [read, write, pipe].every((method) => typeof method === 'function');
}

/** Closes `side` so that its peer cannot take what it got for complete. */
export async function reset({ reader, writer, transport }: Side, error: unknown): Promise<void> {
  transport.resetOnClose();
  // The writer first: it destroys a stream with `error`, which HTTP/2 needs to send a reset.
  await Promise.all([awaitTeardown(writer.abort(error)), awaitTeardown(reader.close())]);
}

/** Lets go of `side`, open, at its first byte that was not passed on. */
export async function handBack({ reader, writer }: Side): Promise<void> {
  await Promise.all([awaitTeardown(leaveAtNextByte(reader)), awaitTeardown(writer.handBack())]);
}
