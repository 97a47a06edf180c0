import { noop } from '../noop.ts';
import { NO_BYTES } from './ranges.ts';

const SLAB_SIZE = 16_384;

/** The most that is cut from a slab. */
export const MAX_SLAB_PIECE = 2048;

interface Slab {
  bytes: Uint8Array;
  /** `bytes.buffer`, which is slow to ask for. */
  buffer: ArrayBuffer | undefined;
  dataView: DataView | undefined;
  used: number;
}

/**
 * An `ArrayBuffer` of its own costs more than encoding a small message, so small buffers are cut
 * from a shared one. No piece is ever given out twice.
 */
export const slab: Slab = { bytes: NO_BYTES, buffer: undefined, dataView: undefined, used: 0 };

type Pin = (buffer: object) => void;

interface NodeProcess {
  getBuiltinModule(name: 'worker_threads'): { markAsUntransferable: Pin };
}

let pin: Pin | undefined;

/** Transferring one buffer's view to a worker would take the memory of its neighbours along. */
function forbidTransfer(buffer: object): void {
  try {
    const { process } = globalThis as unknown as { process: NodeProcess };
    (pin ??= process.getBuiltinModule('worker_threads').markAsUntransferable)(buffer);
  } catch {
    // This runtime has no way to forbid it.
    pin = noop;
  }
}

function renewSlab(): void {
  const buffer = (slab.buffer = new ArrayBuffer(SLAB_SIZE));
  slab.bytes = new Uint8Array(buffer);
  slab.dataView = new DataView(buffer);
  slab.used = 0;
  forbidTransfer(buffer);
}

/** Sets `size` zero bytes aside and says where they are in `slab.bytes`, which may be a new one. */
export function cutFromSlab(size: number): number {
  if (slab.used + size >= slab.bytes.length) renewSlab();
  const start = slab.used;
  slab.used = start + size;
  return start;
}
