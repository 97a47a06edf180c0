import type { Allocator, Block } from '@x/bytebuf/internal';
import type { Bytes } from '@x/core';

const SMALLEST_BITS = 6;
/** The size of the smallest class. Each further one is twice the one before. */
export const SMALLEST_CLASS: number = 1 << SMALLEST_BITS;
/** No class can be larger than this. */
export const LARGEST_CLASS: number = 2 ** 30;

/** What wiping or debug mode does with a block that comes back. */
export type OnRecycle = (block: PooledBlock) => void;

/** The free blocks of one size. A stack, as the last one used is the likeliest to be in a cache. */
interface FreeList {
  readonly size: number;
  top: PooledBlock | undefined;
  count: number;
}

/** One `ArrayBuffer`, shared with no other block, so that transferring it harms no other owner. */
export class PooledBlock implements Block {
  declare users: number;
  declare readonly bytes: Bytes;
  declare readonly dataView: DataView;
  /** Unlike `bytes.length`, it survives a transfer. */
  declare readonly size: number;
  /** Where it waits when free. `undefined` if it is too large to be kept. */
  declare readonly list: FreeList | undefined;
  /** The block under it there. */
  declare below: PooledBlock | undefined;
  /** The view that the last lease got. The next mostly asks for the same length. */
  declare lent: Bytes;
  declare private readonly home: SizeClasses;

  constructor(home: SizeClasses, size: number, list: FreeList | undefined) {
    this.users = 1;
    const buffer = new ArrayBuffer(size);
    this.bytes = this.lent = new Uint8Array(buffer);
    this.dataView = new DataView(buffer);
    this.size = size;
    this.list = list;
    this.below = undefined;
    this.home = home;
  }

  /** Whether the memory is still here, and has not been transferred to a worker or a stream. */
  get intact(): boolean {
    return this.bytes.length > 0;
  }

  /** Overwrites all of the memory, if it is still here. */
  fill(byte: number): void {
    if (this.intact) this.bytes.fill(byte);
  }

  /** Makes `lent` the first `length` bytes. */
  lend(length: number): void {
    if (this.lent.length !== length) this.lent = new Uint8Array(this.bytes.buffer, 0, length);
  }

  retain(): void {
    this.users++;
  }

  release(): void {
    if (--this.users === 0) this.home.takeBack(this);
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
  private readonly lists: FreeList[] = [];
  private readonly largest: number = 0;
  private readonly maxCachedBytes: number = 0;
  private readonly onRecycle: OnRecycle | undefined;

  constructor(maxPooledSize: number, maxCachedBytes: number, onRecycle: OnRecycle | undefined) {
    for (let size = SMALLEST_CLASS; this.largest < maxPooledSize; size *= 2) {
      this.lists.push({ size, top: undefined, count: 0 });
      this.largest = size;
    }
    this.maxCachedBytes = maxCachedBytes;
    this.onRecycle = onRecycle;
  }

  allocate(size: number): PooledBlock {
    if (size > this.largest) return this.create(size, undefined);
    const list = this.lists[classOf(size)]!;
    const block = this.pop(list);
    if (block === undefined || !block.intact) return this.create(list.size, list);
    block.retain();
    this.inUseBytes += list.size;
    this.hits++;
    return block;
  }

  takeBack(block: PooledBlock): void {
    const { size, list } = block;
    this.inUseBytes -= size;
    this.onRecycle?.(block);
    if (list === undefined || !block.intact) return;
    if (this.cachedBytes + size > this.maxCachedBytes && !this.makeRoomIn(list)) return;
    block.below = list.top;
    list.top = block;
    list.count++;
    this.cachedBytes += size;
  }

  /** Drops free blocks, the largest first, until at most `maxBytes` are cached. */
  trim(maxBytes: number, spared?: FreeList): void {
    for (const list of this.lists.toReversed()) {
      while (list !== spared && list.count > 0 && this.cachedBytes > maxBytes) this.pop(list);
    }
  }

  /** Sizes that are no longer asked for must not keep out the one that is. */
  private makeRoomIn(list: FreeList): boolean {
    const room = this.maxCachedBytes - list.size;
    if (list.count * list.size > room) return false;
    this.trim(room, list);
    return true;
  }

  private pop(list: FreeList): PooledBlock | undefined {
    const block = list.top;
    if (block !== undefined) {
      list.top = block.below;
      list.count--;
      block.below = undefined;
      this.cachedBytes -= list.size;
    }
    return block;
  }

  private create(size: number, list: FreeList | undefined): PooledBlock {
    const block = new PooledBlock(this, size, list);
    this.inUseBytes += size;
    this.misses++;
    return block;
  }
}
