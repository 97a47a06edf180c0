import { PeekReader, type PeekReaderOptions } from '@x/peek';
import { chunkings, ScriptedSource, utf8 } from '@x/testing';

/** One reader of `input` for each awkward chunking, and for each cut in two if it is short. */
export function readersOf(input: Uint8Array | string, options?: PeekReaderOptions): PeekReader[] {
  const bytes = typeof input === 'string' ? utf8(input) : input;
  const ways = Object.values(chunkings).map((chunk) => chunk(bytes));
  for (let at = 1; bytes.length <= 64 && at < bytes.length; at++) {
    ways.push([new Uint8Array(bytes.subarray(0, at)), new Uint8Array(bytes.subarray(at))]);
  }
  return ways.map((chunks) => new PeekReader(chunks, options));
}

/** A reader of a source that has sent `chunks` and is silent until the test sends more. */
export function liveReader(
  chunks: (Uint8Array<ArrayBuffer> | string)[] = [],
  options?: PeekReaderOptions,
): { source: ScriptedSource; reader: PeekReader } {
  const source = new ScriptedSource().push(...chunks);
  return { source, reader: new PeekReader(source, options) };
}

export async function listOf<T>(values: AsyncIterable<T>): Promise<T[]> {
  const list: T[] = [];
  for await (const value of values) list.push(value);
  return list;
}

/** The results of `read`, up to its `null`. */
export async function drain<T>(read: () => Promise<T | null> | T | null): Promise<T[]> {
  const list: T[] = [];
  for (let value; (value = await read()) !== null;) list.push(value);
  return list;
}

/** `count` chunks that are all `chunk`, with a count of those taken. */
export function repeated(
  chunk: Uint8Array,
  count: number,
): Iterable<Uint8Array> & { taken: number } {
  return {
    taken: 0,
    *[Symbol.iterator]() {
      while (this.taken < count) {
        this.taken++;
        yield chunk;
      }
    },
  };
}

/** Bytes of `ArrayBuffer`s that are alive after a full collection. */
export function liveBuffers(): number {
  globalThis.gc!();
  globalThis.gc!();
  return process.memoryUsage().arrayBuffers;
}
