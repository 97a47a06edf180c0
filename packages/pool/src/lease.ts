/// <reference lib="esnext.disposable" preserve="true" />
import { type Bytes, ClosedError } from '@x/core';
import { closedError } from '@x/core/internal';
import type { PooledBlock } from './size-classes.ts';

/** Raw bytes on loan from a pool. */
export interface Lease extends Disposable {
  /**
   * As many bytes as were asked for, at the start of an `ArrayBuffer` that no other lease shares.
   * The array expires at release: from then on it shows, and would overwrite, the next owner's
   * bytes. Asking for it again is then `ClosedError`.
   */
  readonly bytes: Bytes;
  /** How many bytes were asked for. 0 once closed. */
  readonly length: number;
  /** How many bytes were set aside. 0 once closed. */
  readonly capacity: number;
  /** Whether it has been released. */
  readonly closed: boolean;
  /** Gives the memory back. A second call is `ClosedError`. */
  release(): void;
  /** Like `release`, but can be repeated. Disposal does the same. */
  close(): void;
}

/** Each loan gets a new one, so that a stale handle cannot reach the memory's next owner. */
export class BlockLease implements Lease {
  declare private block: PooledBlock | undefined;

  constructor(block: PooledBlock) {
    this.block = block;
  }

  get bytes(): Bytes {
    if (this.block === undefined) throw closedError('lease');
    return this.block.lent;
  }

  get length(): number {
    return this.block?.lent.length ?? 0;
  }

  get capacity(): number {
    return this.block?.size ?? 0;
  }

  get closed(): boolean {
    return this.block === undefined;
  }

  release(): void {
    const { block } = this;
    if (block === undefined) throw new ClosedError('The lease has already been released');
    this.block = undefined;
    block.release();
  }

  close(): void {
    if (!this.closed) this.release();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
