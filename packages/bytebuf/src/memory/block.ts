/** Counts the buffers that use one piece of memory. A pool has its own kind, which gets the memory back. */
export class Block {
  declare users: number;

  constructor() {
    this.users = 1;
  }

  retain(): void {
    this.users++;
  }

  release(): void {
    this.users--;
  }
}

/** Where a pooled buffer gets its memory. */
export interface Allocator {
  /** At least `size` bytes, of any content, with one user, and a `DataView` of them. */
  allocate(size: number): Block & { readonly bytes: Uint8Array; readonly dataView: DataView };
}
