import type { Throttle } from '@x/throttle';
import { onTestFinished, vi } from 'vitest';

/** Moves the fake clock. */
export async function advance(milliseconds: number): Promise<void> {
  await vi.advanceTimersByTimeAsync(milliseconds);
}

export async function millisecondsOf(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** A stream that reads all that `throttle` lets through, in chunks of one size, until it stops. */
export class Greedy {
  bytes = 0;
  readonly pieces: { readonly time: number; readonly size: number }[] = [];
  /** Gives the error that ended it. */
  readonly ended: Promise<unknown>;
  readonly stop: () => Promise<void>;
  #counted = 0;

  constructor(throttle: Throttle, chunkSize = 65_536) {
    const reader = throttle.reader(forever(new Uint8Array(chunkSize)));
    this.stop = () => reader.close();
    this.ended = this.#drain(reader).catch((error: unknown) => error);
    onTestFinished(this.stop);
  }

  /** The bytes since the last call. */
  lap(): number {
    const lap = this.bytes - this.#counted;
    this.#counted = this.bytes;
    return lap;
  }

  async #drain(reader: AsyncIterable<Uint8Array>): Promise<void> {
    for await (const { length } of reader) {
      this.bytes += length;
      this.pieces.push({ time: performance.now(), size: length });
    }
  }
}

function* forever<T>(value: T): Generator<T> {
  for (;;) yield value;
}

/** What each of `streams` gets in the next `milliseconds` of the fake clock. */
export async function lapsOf(streams: readonly Greedy[], milliseconds = 1000): Promise<number[]> {
  for (const stream of streams) stream.lap();
  await advance(milliseconds);
  return streams.map((stream) => stream.lap());
}

/** For `toEqual`: a number within `tolerance`, as a fraction, of `expected`. */
export function about(expected: number, tolerance = 0.03): unknown {
  return {
    asymmetricMatch: (actual: number) => Math.abs(actual - expected) <= expected * tolerance,
    toString: () => 'about',
    toAsymmetricMatcher: () => `about ${expected}`,
    $$typeof: Symbol.for('jest.asymmetricMatcher'),
  };
}

export const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** The most bytes in any `width` milliseconds. */
export function worstWindow(pieces: Greedy['pieces'], width: number): number {
  const sorted = pieces.toSorted((a, b) => a.time - b.time);
  let [first, inWindow, worst] = [0, 0, 0];
  for (const { time, size } of sorted) {
    inWindow += size;
    while (sorted[first]!.time <= time - width) inWindow -= sorted[first++]!.size;
    worst = Math.max(worst, inWindow);
  }
  return worst;
}
