import { type Allocator, Block } from '@x/bytebuf/internal';
import type { Bytes } from '@x/core';

const SMALLEST_BITS = 6;
/** The size of the smallest class. Each further one is twice the one before. */
export const SMALLEST_CLASS: number = 1 << SMALLEST_BITS;
/** No class can be larger than this. */
export const LARGEST_CLASS: number = 2 ** 30;

/** What debug mode does with a block that comes back. */
export type OnRecycle = (block: PooledBlock) => void;

/** One `ArrayBuffer`, shared with no other block, so that transferring it harms no other owner. */
export class PooledBlock extends Block {
  readonly bytes: Bytes;
  readonly dataView: DataView;
  /** Unlike `bytes.length`, it survives a transfer. */
  readonly size: number;
  /** The view that the last lease got. The next mostly asks for the same length. */
  private lent: Bytes;
  private readonly home: SizeClasses;

  constructor(home: SizeClasses, size: number) {
    super();
    const buffer = new ArrayBuffer(size);
    this.bytes = this.lent = new Uint8Array(buffer);
    this.dataView = new DataView(buffer);
    this.size = size;
    this.home = home;
  }

  /** Whether the memory is still here, and has not been transferred to a worker or a stream. */
  get intact(): boolean {
    return this.bytes.length > 0;
  }

  /** The first `length` bytes. */
  lend(length: number): Bytes {
    if (this.lent.length !== length) this.lent = new Uint8Array(this.bytes.buffer, 0, length);
    return this.lent;
  }

  protected override recycle(): void {
    this.home.takeBack(this);
  }
}

/** The number of the smallest class that holds `size` bytes, which is at most `LARGEST_CLASS`. */
function classOf(size: number): number {
  return size <= SMALLEST_CLASS ? 0 : 32 - SMALLEST_BITS - Math.clz32(size - 1);
}

/** The free blocks of each size, and the counts. */
export class SizeClasses implements Allocator {
  inUseBytes = 0;
  cachedBytes = 0;
  hits = 0;
  misses = 0;
  /** A stack for each class: the block used last is the likeliest to be in the CPU's cache. */
  private readonly free: PooledBlock[][];
  private readonly largest: number;
  private readonly maxCachedBytes: number;
  private readonly onRecycle: OnRecycle | undefined;

  constructor(maxPooledSize: number, maxCachedBytes: number, onRecycle: OnRecycle | undefined) {
    const top = classOf(maxPooledSize);
    this.free = Array.from({ length: top + 1 }, () => []);
    this.largest = SMALLEST_CLASS << top;
    this.maxCachedBytes = maxCachedBytes;
    this.onRecycle = onRecycle;
  }

  allocate(size: number): PooledBlock {
    if (size > this.largest) return this.create(size);
    const sizeClass = classOf(size);
    for (let block; (block = this.free[sizeClass]!.pop());) {
      this.cachedBytes -= block.size;
      if (!block.intact) continue;
      block.retain();
      this.inUseBytes += block.size;
      this.hits++;
      return block;
    }
    return this.create(SMALLEST_CLASS << sizeClass);
  }

  takeBack(block: PooledBlock): void {
    const { size } = block;
    this.inUseBytes -= size;
    this.onRecycle?.(block);
    if (size > this.largest || !block.intact) return;
    const stack = this.free[classOf(size)]!;
    const room = this.maxCachedBytes - size;
    if (this.cachedBytes > room) {
      // Sizes that are no longer asked for must not keep out the one that is.
      if (stack.length * size > room) return;
      this.trim(room, stack);
    }
    stack.push(block);
    this.cachedBytes += size;
  }

  /** Drops free blocks, the largest first, until at most `maxBytes` are cached. */
  trim(maxBytes: number, spared?: PooledBlock[]): void {
    for (const stack of this.free.toReversed()) {
      if (stack === spared) continue;
      while (this.cachedBytes > maxBytes && stack.length > 0) this.cachedBytes -= stack.pop()!.size;
    }
  }

  private create(size: number): PooledBlock {
    const block = new PooledBlock(this, size);
    this.inUseBytes += size;
    this.misses++;
    return block;
  }
}
