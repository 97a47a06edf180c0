import { bindContext } from '@x/core/internal';
import type { PooledBlock } from './size-classes.ts';

/** What released memory is filled with. */
const POISON = 0xdd;

/** Memory that was taken from a pool and has not come back. */
export interface Leak {
  /** How many bytes it is. */
  readonly size: number;
  /** The call stack of the `acquire`, `lease` or `stringBuilder` that it came from. */
  readonly stack: string;
}

/** Anything that gives out blocks. */
export interface BlockSource {
  allocate(size: number): PooledBlock;
}

function warn({ size, stack }: Leak): void {
  console.warn(`${size} pooled bytes were never released. They were acquired\n${stack}`);
}

/** A pool's debug mode. It holds no block, so that one whose owners are gone can be collected. */
export class LeakTracker {
  readonly #unreleased = new Set<Leak>();
  readonly #byBlock = new WeakMap<PooledBlock, Leak>();
  readonly #registry: FinalizationRegistry<Leak>;

  constructor(onLeak: (leak: Leak) => void = warn) {
    this.#registry = new FinalizationRegistry(bindContext(onLeak));
  }

  unreleased(): Leak[] {
    return [...this.#unreleased];
  }

  /** `source` for one new handle. The blocks that it grows into are blamed on this call too. */
  watch(source: BlockSource): BlockSource {
    const stack = (new Error().stack ?? '').replace(/^Error\n/, '');
    return {
      allocate: (size) => {
        const block = source.allocate(size);
        const leak = { size: block.size, stack };
        this.#unreleased.add(leak);
        this.#byBlock.set(block, leak);
        this.#registry.register(block, leak, block);
        return block;
      },
    };
  }

  /** Notes that `block` has come back, and poisons it. */
  recycled(block: PooledBlock): void {
    this.#unreleased.delete(this.#byBlock.get(block)!);
    this.#registry.unregister(block);
    block.fill(POISON);
  }
}
