import { digestOf, listen, LOOPBACK, seededBytes, temporaryFolder } from '@x/testing';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import http from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { download } from '../src/download/download.ts';

type Respond = (response: http.ServerResponse) => unknown;

const content = seededBytes(300_000);
const half = content.subarray(0, 150_000);
const sized = { 'content-length': content.length };

async function serve(respond: Respond) {
  const port = await listen(http.createServer((_, response) => respond(response)));
  const folder = await temporaryFolder();
  return { url: `http://${LOOPBACK}:${port}/`, folder, path: join(folder, 'saved') };
}

const cutOff =
  (headers: http.OutgoingHttpHeaders): Respond =>
  (response) =>
    response.writeHead(200, headers).write(half, () => response.socket!.end());

describe('download', () => {
  it.each<[string, Respond]>([
    ['of a known size', (response) => response.writeHead(200, sized).end(content)],
    ['in chunks', (response) => response.write(content, () => response.end())],
    [
      'compressed',
      (response) => response.setHeader('content-encoding', 'gzip').end(gzipSync(content)),
    ],
  ])('saves a body %s', async (_, respond) => {
    const { url, folder, path } = await serve(respond);
    expect(await download(url, path, { stallTimeout: 30_000 })).toBe(content.length);
    expect(digestOf(await readFile(path))).toBe(digestOf(content));
    expect(await readdir(folder)).toEqual(['saved']);
  });

  it.each<[string, Respond, number, RegExp]>([
    ['no answer', () => {}, 50, /Timed out/],
    ['a stall', (response) => response.writeHead(200, sized).write(half), 2_000, /stalled/],
    ['a short body', cutOff(sized), 30_000, /ended after \d+ of 300000 bytes/],
    ['a short last body', cutOff({ ...sized, connection: 'close' }), 30_000, /ended after/],
    ['a short chunked body', cutOff({}), 30_000, /ended after \d+ of its bytes/],
    ['a 404', (response) => response.writeHead(404).end('gone'), 30_000, /404 Not Found/],
  ])('fails on %s, and leaves the old file alone', async (_, respond, stallTimeout, message) => {
    const { url, folder, path } = await serve(respond);
    await writeFile(path, 'old');
    await expect(download(url, path, { stallTimeout })).rejects.toThrow(message);
    expect([await readdir(folder), await readFile(path, 'utf8')]).toEqual([['saved'], 'old']);
  });
});

describe('the download command', () => {
  async function run(...args: string[]) {
    const main = fileURLToPath(new URL('../dist/download/main.js', import.meta.url));
    const child = spawn(process.execPath, [main, ...args]);
    onTestFinished(() => void child.kill());
    const ending = [text(child.stdout), text(child.stderr), once(child, 'close')] as const;
    const [stdout, stderr, [code]] = await Promise.all(ending);
    return { stdout, stderr, code };
  }

  it('draws a progress bar to its end', async () => {
    const { url, path } = await serve((response) => response.end(content));
    const { stdout, stderr, code } = await run(url, path);
    expect([stdout, code]).toEqual([`Saved 300.0 kB to ${path}\n`, 0]);
    expect(stderr).toContain(`${'█'.repeat(30)} 300.0 kB of 300.0 kB`);
  });

  it('says in one line why it failed', async () => {
    const { url, path } = await serve(cutOff(sized));
    const { stderr, code } = await run(url, path);
    expect([stderr.trimEnd().split('\n').at(-1), code]).toEqual([
      expect.stringMatching(/^The body ended/),
      1,
    ]);
    expect(await run(url)).toMatchObject({ stderr: expect.stringMatching(/^Usage/), code: 1 });
  });
});
