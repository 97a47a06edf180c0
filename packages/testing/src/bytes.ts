import { createHash } from 'node:crypto';
import { seededBytes, seededRandom } from './seeded.js';

export { seededBytes, seededRandom } from './seeded.js';

export const utf8 = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);

/** Bytes as UTF-8 text, for readable assertions. An end stays `null`. */
export function textOf(bytes: Uint8Array | null | undefined): string | null | undefined {
  return bytes && Buffer.from(bytes).toString();
}

export const joined = (chunks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> =>
  new Uint8Array(Buffer.concat(chunks));

/** Compare large arrays by this: `toEqual` takes seconds for a megabyte. */
export const digestOf = (bytes: Uint8Array): string =>
  `${bytes.length} bytes, ${createHash('sha256').update(bytes).digest('hex')}`;

const floods = new Map<number, Uint8Array>();

/** More bytes than a stuck sink buffers: the kernel takes far more than streams do. Never change them. */
export function floodOf({ inMemory }: { inMemory?: boolean }): Uint8Array {
  const size = (inMemory ? 4 : 48) * 2 ** 20;
  if (!floods.has(size)) floods.set(size, seededBytes(size));
  return floods.get(size)!;
}

/** Everything that is left in `source`. */
export async function collect(source: AsyncIterable<Uint8Array>): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of source) chunks.push(chunk);
  return joined(chunks);
}

/** Copies of consecutive pieces of `bytes`, each as long as `nextSize` says. */
export function cut(bytes: Uint8Array, nextSize: () => number): Uint8Array<ArrayBuffer>[] {
  const chunks = [];
  for (let offset = 0; offset < bytes.length;) {
    chunks.push(new Uint8Array(bytes.subarray(offset, (offset += nextSize()))));
  }
  return chunks;
}

type Chunking = (bytes: Uint8Array, seed?: number) => Uint8Array<ArrayBuffer>[];

const randomly: Chunking = (bytes, seed = 1) => {
  const random = seededRandom(seed);
  return cut(bytes, () => 1 + Math.floor(random() ** 3 * (bytes.length / 4 + 2)));
};

/** The awkward ways that the same bytes can arrive. */
export const chunkings: Record<'one byte' | 'random' | 'huge' | 'with empty', Chunking> = {
  'one byte': (bytes) => cut(bytes, () => 1),
  random: randomly,
  huge: (bytes) => cut(bytes, () => Infinity),
  'with empty': (bytes, seed) => [
    ...randomly(bytes, seed).flatMap((chunk) => [new Uint8Array(0), chunk]),
    new Uint8Array(0),
  ],
};
