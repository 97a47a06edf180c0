import { copy, TimeoutError } from '@x/ctxio';
import { listenerCounts, ScriptedSink, ScriptedSource } from '@x/testing';
import type { Readable, Writable } from 'node:stream';

/** The kinds of live source, each made of a script. */
export const sourceKinds = Object.entries({
  'an async iterator': (script: ScriptedSource) => script,
  'a Node Readable': (script: ScriptedSource) => script.asNodeStream(),
  'a ReadableStream': (script: ScriptedSource) => script.asWebStream(),
});

/** The kinds of sink, each made of a script. */
export const sinkKinds = Object.entries({
  'a Node Writable': (script: ScriptedSink) => script.asNodeStream(),
  'a WritableStream': (script: ScriptedSink) => script.asWebStream(),
});

/** Every kind of source with every kind of sink. `open` makes a fresh pair. */
export const pairings = sourceKinds.flatMap(([sourceKind, makeSource]) =>
  sinkKinds.map(([sinkKind, makeSink]) => ({
    name: `${sourceKind} to ${sinkKind}`,
    open: () => {
      const [from, to] = [new ScriptedSource(), new ScriptedSink()];
      return { from, to, source: makeSource(from), sink: makeSink(to) };
    },
  })),
);

/** What a wrapper can leave on a stream: a lock or listeners. Empty if there are none. */
export function holdsOn(
  stream: ScriptedSource | Readable | Writable | ReadableStream | WritableStream,
): string[] {
  if (stream instanceof ScriptedSource) return [];
  if ('locked' in stream) return stream.locked ? ['lock'] : [];
  return Object.entries(listenerCounts(stream)).flatMap(([event, count]) => (count ? [event] : []));
}

/** A source that is always ready and never ends. */
export function endless(chunkSize = 1_024) {
  const seen = { pulls: 0, closes: 0 };
  const source: IterableIterator<Uint8Array> = {
    next: () => (seen.pulls++, { value: new Uint8Array(chunkSize) }),
    return: () => (seen.closes++, { done: true, value: undefined }),
    [Symbol.iterator]: () => source,
  };
  return { source, seen };
}

/** Keeps the event loop from turning. */
export function blockFor(duration: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, duration);
}

/** Goes on after a timeout of a millisecond or two, as often as it takes. */
export async function resumingCopy(source, sink): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    const options = { timeout: attempt % 3, preventAbort: true, preventCancel: true };
    try {
      return void (await copy(source, sink, options));
    } catch (error) {
      if (!(error instanceof TimeoutError)) throw error;
    }
  }
}
