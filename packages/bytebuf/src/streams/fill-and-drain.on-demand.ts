// fill-and-drain.ts under the condition `x-on-demand`. It needs every kind of adapter, which would be
// a third of a bundle with `ByteBuf`, so it is fetched at the first fill, drain or `for await`.
import type { Bytes, Sink, Source } from '@x/core';
import { OnDemand, type Turn, waitFor } from '@x/core/internal';
import { noop } from '../noop.ts';
import type * as FillAndDrain from './fill-and-drain.ts';

const transfers = /* @__PURE__ */ new OnDemand(() => import('./fill-and-drain.ts'));

export function fill(
  buf: FillAndDrain.FilledBuf,
  source: Source,
  max: number,
  turn: Turn,
): Promise<number> {
  if (transfers.loaded) return transfers.loaded.fill(buf, source, max, turn);
  const countListeners = (): unknown =>
    (source as { listenerCount?(event: string): number } | undefined)?.listenerCount?.('data');
  let atCancel: unknown;
  const filling = loadAndRun(source, 'readable', turn, (loaded) =>
    // A 'data' listener that has come since a cancel belongs to the stream's next user.
    turn.signal.aborted && countListeners() !== atCancel
      ? loaded.withSource(source, async () => 0)
      : loaded.fill(buf, source, max, turn),
  );
  return filling.finally(() => (atCancel = countListeners()));
}

export function drain(source: Source, sink: Sink, turn: Turn): Promise<number> {
  if (transfers.loaded) return transfers.loaded.drain(source, sink, turn);
  return loadAndRun(sink, 'writable', turn, (loaded) => loaded.drain(source, sink, turn));
}

export async function* chunksOf(buf: Source): AsyncIterableIterator<Bytes> {
  yield* (
    transfers.loaded?.chunksOf(buf) ??
    (await transfers.load(buf, 'readable', (loaded) => loaded.chunksOf(buf)))
  );
}

/** A cancel during the load rejects at once. `run` still follows, and then only hands the stream back. */
async function loadAndRun(
  stream: Source | Sink,
  side: 'readable' | 'writable',
  turn: Turn,
  run: (loaded: typeof FillAndDrain) => Promise<number>,
): Promise<number> {
  let running!: Promise<number>;
  await waitFor<void>(turn, (resolve, reject) => {
    const start = (loaded: typeof FillAndDrain): void => {
      // Resolved first, as from here on `run` deals with a cancel.
      resolve();
      (running = (async () => run(loaded))()).catch(noop);
    };
    transfers.load(stream, side, start).catch(reject);
  });
  return running;
}
