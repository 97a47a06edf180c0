import { checkBytes, checkInteger } from '@x/core/internal';
import type { Positional } from './positional-store.ts';

/** Bytes of a known size that can be fetched by position, as by HTTP range requests. */
export interface RandomAccess {
  /** In bytes. It must not change. */
  readonly size: number;
  /**
   * Gives from 1 to `length` bytes at `offset`, which are copied at once. It is asked for whole
   * blocks within `size`, and calls may overlap. A long read asks for up to 16 MiB of them, and for
   * one block if that fails. `signal` aborts when nobody waits for the answer any more, or the shared
   * source closes. Pass it on, as to `fetch`: a retry asks afresh.
   */
  readAt(
    offset: number,
    length: number,
    options: { signal: AbortSignal },
  ): Uint8Array | PromiseLike<Uint8Array>;
  /** Called once, when the shared source closes. */
  close?(): PromiseLike<void> | void;
}

export function fromRandomAccess(source: RandomAccess): Positional {
  return {
    size: checkInteger('source.size', source.size),
    async readInto(target, offset, signal) {
      const result = source.readAt(offset, target.length, { signal });
      // Not awaited needlessly: an overlapping call may reuse the array.
      const bytes = ArrayBuffer.isView(result) ? result : await result;
      checkBytes('The result of readAt', bytes);
      // As from a server that ignores ranges: the bytes are then from the wrong place too.
      if (bytes.length > target.length) {
        throw new RangeError(
          `readAt was asked for ${target.length} bytes and gave ${bytes.length}`,
        );
      }
      target.set(bytes);
      return bytes.length;
    },
    close: () => source.close?.(),
  };
}

export function fromBlob(blob: Blob): Positional {
  return fromRandomAccess({
    size: blob.size,
    readAt: async (offset, length) =>
      new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()),
  });
}
