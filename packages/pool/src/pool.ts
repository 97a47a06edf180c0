import { ByteBuf, type ByteBufOptions } from '@x/bytebuf';
import { checkInteger, checkLimit, checkOptional, checkOptions } from '@x/core/internal';
import { type BlockSource, type Leak, LeakTracker } from './leak-tracker.ts';
import { BlockLease, type Lease } from './lease.ts';
import { LARGEST_CLASS, SizeClasses, SMALLEST_CLASS } from './size-classes.ts';
import { StringBuilder } from './string-builder.ts';

/** Options of a {@link Pool}. */
export interface PoolOptions {
  /** The size of a buffer, lease or builder for which none is given. Default 256. */
  initialSize?: number | undefined;
  /**
   * The largest size class: from 64 bytes to 1 GiB, rounded up to a power of two. Larger requests
   * are served and not kept. Default 4 MiB.
   */
  maxPooledSize?: number | undefined;
  /** The most bytes that are kept for reuse. Default 32 MiB. */
  maxCachedBytes?: number | undefined;
  /**
   * Fills memory with zeros as it goes back, also what a buffer leaves behind when it grows and what
   * is too large to be kept. Default false.
   */
  wipe?: boolean | undefined;
  /** Tracks leaks and fills released memory with `0xDD`. Slow: for tests. Default false. */
  debug?: boolean | undefined;
  /**
   * In debug mode, called when the garbage collector finds memory that was never released. By
   * default that goes to `console.warn`.
   */
  onLeak?: ((leak: Leak) => void) | undefined;
}

/** Options of {@link Pool.lease}. */
export interface LeaseOptions {
  /** Clears the bytes, which otherwise hold whatever a former owner left. Default false. */
  zeroFill?: boolean | undefined;
}

/** A pool's counts at one moment. Sizes are those of the classes, not those asked for. */
export interface PoolStats {
  /** Bytes that were given out and have not come back. */
  readonly inUseBytes: number;
  /** Bytes that are kept for reuse. */
  readonly cachedBytes: number;
  /** Requests that reused memory. Each growth of a buffer is a request too. */
  readonly hits: number;
  /** Requests that needed new memory. */
  readonly misses: number;
}

/**
 * Reuses memory, in size classes that are powers of two. Memory that is never released is collected
 * like any other: it only fails to be reused.
 *
 * @example
 * ```ts
 * import { Pool } from '@x/pool';
 *
 * const pool = new Pool();
 * {
 *   using buf = pool.acquire(1024);
 *   console.log(buf.writeUint32(7).toBytes());
 * }
 * console.log(pool.stats().cachedBytes); // 1024
 * ```
 */
export class Pool {
  readonly #classes: SizeClasses;
  readonly #tracker: LeakTracker | undefined;
  readonly #initialSize: number;

  constructor(options: PoolOptions = {}) {
    checkOptions(options);
    const { initialSize = 256, maxPooledSize = 4 << 20, maxCachedBytes = 32 << 20 } = options;
    const { wipe, debug, onLeak } = options;
    const wipes = checkOptional('wipe', wipe, 'boolean');
    checkOptional('onLeak', onLeak, 'function');
    const tracker = checkOptional('debug', debug, 'boolean') ? new LeakTracker(onLeak) : undefined;
    this.#tracker = tracker;
    this.#initialSize = checkInteger('initialSize', initialSize);
    this.#classes = new SizeClasses(
      checkInteger('maxPooledSize', maxPooledSize, SMALLEST_CLASS, LARGEST_CLASS),
      checkLimit('maxCachedBytes', maxCachedBytes),
      // Debug mode overwrites all of a block too.
      tracker ? (block) => tracker.recycled(block) : wipes ? (block) => block.fill(0) : undefined,
    );
  }

  /**
   * An empty `ByteBuf` with room for at least `capacity` bytes, which also grows through the pool.
   * Its memory goes back at `refCount` 0, on `close` or at the end of `using`, once no slice or
   * composite holds it. None of its methods ever shows a former owner's bytes.
   */
  acquire(capacity?: number, options?: ByteBufOptions): ByteBuf {
    if (capacity !== undefined) checkInteger('capacity', capacity);
    const buf = new ByteBuf(0, options);
    buf['allocate'](capacity ?? Math.min(this.#initialSize, buf.maxCapacity), this.#source());
    return buf;
  }

  /** Exactly `length` raw bytes. They hold what a former owner left, unless `zeroFill` is set. */
  lease(length: number = this.#initialSize, options?: LeaseOptions): Lease {
    checkInteger('length', length);
    const zeroFill = options !== undefined && wantsZeros(options);
    const block = this.#source().allocate(length);
    // All of it, as the rest can be reached through `bytes.buffer`.
    if (zeroFill) block.bytes.fill(0);
    block.lend(length);
    return new BlockLease(block);
  }

  /** An empty string builder with room for at least `capacity` bytes. */
  stringBuilder(capacity?: number, options?: ByteBufOptions): StringBuilder {
    return new StringBuilder(this.acquire(capacity, options));
  }

  /** The counts as they are now. */
  stats(): PoolStats {
    const { inUseBytes, cachedBytes, hits, misses } = this.#classes;
    return { inUseBytes, cachedBytes, hits, misses };
  }

  /** Drops cached memory, the largest first, until at most `maxBytes` is left. Returns how much. */
  trim(maxBytes = 0): number {
    const before = this.#classes.cachedBytes;
    this.#classes.trim(checkLimit('maxBytes', maxBytes));
    return before - this.#classes.cachedBytes;
  }

  /**
   * All memory that has not come back, the oldest first, without waiting for the garbage collector.
   * `TypeError` unless in debug mode, so that a test of it cannot pass by mistake.
   */
  leaks(): Leak[] {
    if (!this.#tracker) throw new TypeError('leaks() needs a pool with the option debug: true');
    return this.#tracker.unreleased();
  }

  #source(): BlockSource {
    return this.#tracker ? this.#tracker.watch(this.#classes) : this.#classes;
  }
}

function wantsZeros(options: LeaseOptions): boolean {
  checkOptions(options);
  return checkOptional('zeroFill', options.zeroFill, 'boolean') ?? false;
}

/** One pool, with the default options, for all who need none of their own. */
export const defaultPool: Pool = /* @__PURE__ */ new Pool();
