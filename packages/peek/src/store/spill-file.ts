import type { Bytes } from '@x/core';
import type { ReadInto } from './block-cache.ts';
import { BLOCK_SIZE } from './blocks.ts';

/** A temporary file that only this process can reach. */
export interface SpillFile {
  write(blocks: readonly Bytes[], offset: number): Promise<void>;
  readonly readInto: ReadInto;
  close(): Promise<void>;
}

/** Whether this runtime has files. They are looked up, not imported, for the sake of browsers. */
export function canSpill(): boolean {
  return globalThis.process?.getBuiltinModule?.('node:fs/promises') !== undefined;
}

/** The file loses its name before it gets a byte, so no way of exiting can leave it behind. */
export async function openSpillFile(directory: string | undefined): Promise<SpillFile> {
  const fs = process.getBuiltinModule('node:fs/promises');
  const folder = directory ?? process.getBuiltinModule('node:os').tmpdir();
  const path = `${folder}/spill-${crypto.randomUUID()}`;
  const handle = await fs.open(path, 'wx+', 0o600);
  try {
    await fs.unlink(path);
  } catch (error) {
    await handle.close();
    throw error;
  }
  return {
    async write(blocks, offset) {
      // A disk that fills up cuts a write short, and gives its error only to the next.
      for (let written = 0; written < blocks.length * BLOCK_SIZE;) {
        const rest = blocks.slice(Math.floor(written / BLOCK_SIZE));
        rest[0] = rest[0]!.subarray(written % BLOCK_SIZE);
        written += (await handle.writev(rest, offset + written)).bytesWritten;
      }
    },
    readInto: async (target, position) => (await handle.read(target, { position })).bytesRead,
    close: () => handle.close(),
  };
}
