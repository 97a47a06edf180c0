import { dataViewOf, NO_BYTES } from '../codec/ranges.ts';

const SLAB_SIZE = 16_384;

/** The most that is cut from a slab. */
export const MAX_SLAB_PIECE = 2048;

/**
 * An `ArrayBuffer` of its own costs more than encoding a small message, so small buffers are cut
 * from a shared one. No piece is ever given out twice.
 */
export const slab: { bytes: Uint8Array; doubles: DataView | undefined; used: number } = {
  bytes: NO_BYTES,
  doubles: undefined,
  used: 0,
};

interface NodeProcess {
  getBuiltinModule?(name: string): { markAsUntransferable?(buffer: object): void } | undefined;
}

function renewSlab(): void {
  slab.bytes = new Uint8Array(SLAB_SIZE);
  slab.doubles = dataViewOf(slab.bytes);
  slab.used = 0;
  // Transferring one buffer's view to a worker would take the memory of its neighbours along.
  try {
    const { process } = globalThis as { process?: NodeProcess };
    process?.getBuiltinModule?.('worker_threads')?.markAsUntransferable?.(slab.bytes.buffer);
  } catch {
    // Some runtimes have the function only to say that they lack it.
  }
}

/** Sets `size` zero bytes aside and says where they are in `slab.bytes`, which may be a new one. */
export function cutFromSlab(size: number): number {
  if (slab.used + size > slab.bytes.length) renewSlab();
  const start = slab.used;
  slab.used = start + size;
  return start;
}
