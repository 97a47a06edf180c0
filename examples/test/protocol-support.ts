import { type Decoder, PeekReader } from '@x/peek';
import { chunkings } from '@x/testing';
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';

export const programOf = (name: string): string =>
  fileURLToPath(new URL(`../dist/${name}/main.js`, import.meta.url));

/** Runs an example to its end. */
export function run(name: string, args: readonly unknown[], input = '') {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    const argv = [programOf(name), ...args.map(String)];
    const child = execFile(process.execPath, argv, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin!.on('error', () => {}).end(input);
  });
}

/** The messages in `bytes`, which must be the same however those are cut. */
export async function decodeAll<T>(bytes: Uint8Array, decode: Decoder<T>): Promise<T[]> {
  const results: T[][] = [];
  for (const chunk of Object.values(chunkings)) {
    const messages: T[] = [];
    for await (const message of new PeekReader(chunk(bytes)).messages(decode))
      messages.push(message);
    results.push(messages);
  }
  for (const messages of results) expect(messages).toEqual(results[0]);
  return results[0]!;
}
