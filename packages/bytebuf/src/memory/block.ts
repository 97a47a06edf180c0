/** Counts the buffers that use one piece of memory. A pool extends it to get the memory back. */
export class Block {
  declare users: number;

  constructor() {
    this.users = 1;
  }

  retain(): void {
    this.users++;
  }

  release(): void {
    if (--this.users === 0) this.recycle();
  }

  /** Called when the last user has gone. */
  protected recycle(): void {}
}

/** Where a pooled buffer gets its memory. */
export interface Allocator {
  /** At least `size` bytes, of any content, with one user, and a `DataView` of them. */
  allocate(size: number): Block & { readonly bytes: Uint8Array; readonly dataView: DataView };
}
