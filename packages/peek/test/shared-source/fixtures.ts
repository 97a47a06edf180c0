import { readdirSync, readlinkSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type RandomAccess, SharedSource } from '@x/peek';
import { openShared } from '@x/peek/node';
import { chunkings, temporaryFolder, utf8 } from '@x/testing';
import { onTestFinished } from 'vitest';

export const BLOCK = 65_536;

function closedAfterTest(shared: SharedSource): SharedSource {
  onTestFinished(() => shared.close());
  return shared;
}

export const share = (...args: ConstructorParameters<typeof SharedSource>): SharedSource =>
  closedAfterTest(new SharedSource(...args));

export const shareText = (text: string): SharedSource => share(utf8(text));

export async function temporaryFile(bytes: Uint8Array | string): Promise<string> {
  const path = join(await temporaryFolder(), 'file');
  await writeFile(path, bytes);
  return path;
}

/** Notes the offset of each read. */
export function randomAccessTo(bytes: Uint8Array, mostPerRead = Infinity) {
  const offsets: number[] = [];
  return {
    offsets,
    size: bytes.length,
    async readAt(offset, length) {
      offsets.push(offset);
      return bytes.subarray(offset, offset + Math.min(length, mostPerRead));
    },
  } satisfies RandomAccess & { offsets: number[] };
}

type Open = (bytes: Uint8Array<ArrayBuffer>) => Promise<SharedSource> | SharedSource;

/** For `describe.each`: every way to share the same bytes. */
export const sourceKinds = Object.entries<Open>({
  'byte array': (bytes) => share(bytes),
  Blob: (bytes) => share(new Blob([bytes])),
  file: async (bytes) => closedAfterTest(await openShared(await temporaryFile(bytes))),
  'random-access object': (bytes) => share(randomAccessTo(bytes, 50_000), { maxMemoryBytes: 0 }),
  stream: (bytes) => share(chunkings['with empty'](bytes)),
  'spilled stream': (bytes) => share(chunkings.random(bytes), { maxMemoryBytes: 0 }),
});

/** What this process has open in `folder`, deleted or not. Linux only. */
export function openFilesIn(folder: string): string[] {
  return readdirSync('/proc/self/fd')
    .map((fd) => `/proc/self/fd/${fd}`)
    .filter((link) => {
      try {
        return readlinkSync(link).startsWith(folder);
      } catch {
        return false;
      }
    });
}

export const onLinux = process.platform === 'linux';

/** Calls `next` until it gives `null`. */
export async function drain<T>(next: () => Promise<T | null>): Promise<T[]> {
  const values: T[] = [];
  for (let value; (value = await next()) !== null;) values.push(value);
  return values;
}
