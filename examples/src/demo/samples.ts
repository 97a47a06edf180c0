import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Sample } from './download.ts';

const LARGE = { min: 5_000_000, max: 40_000_000 };

export function sample(folder: string, name: string): Sample {
  const bytes = readFileSync(join(folder, name));
  return { name, size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
}

/** The name of some file of several megabytes below `start`. Installed tools have a few. */
export function findLargeFile(folder: string, start: string): string | undefined {
  for (const entry of readdirSync(join(folder, start), { withFileTypes: true })) {
    const name = `${start}/${entry.name}`;
    const size = entry.isFile() ? statSync(join(folder, name)).size : 0;
    if (size >= LARGE.min && size <= LARGE.max) return name;
    const found = entry.isDirectory() ? findLargeFile(folder, name) : undefined;
    if (found) return found;
  }
  return undefined;
}
