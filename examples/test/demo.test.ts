import { digestOf, joined, seededBytes, temporaryFolder } from '@x/testing';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, symlink, writeFile } from 'node:fs/promises';
import http from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { overFrames, overHttp } from '../src/demo/clients.ts';
import { Download } from '../src/demo/download.ts';
import { serveFolder } from '../src/demo/server.ts';

const content = seededBytes(1_000_000);

async function makeFolder() {
  const parent = await temporaryFolder();
  const folder = join(parent, 'public');
  await mkdir(join(folder, 'sub'), { recursive: true });
  await writeFile(join(folder, 'a é#.bin'), content);
  await writeFile(join(parent, 'public-secret'), 'secret');
  await symlink(join(parent, 'public-secret'), join(folder, 'link'));
  return folder;
}

async function start() {
  const limits = { maxConnections: 2, bytesPerSecond: 1e8, idleTimeout: 30_000 };
  const server = await serveFolder(await makeFolder(), limits);
  onTestFinished(() => server.close());
  return server.port;
}

async function download(client, port, name) {
  const chunks: Uint8Array[] = [];
  await client(port, name, { onBytes: (bytes) => chunks.push(bytes), onState() {} });
  return joined(chunks);
}

describe('the demo', () => {
  it.each([
    ['HTTP', overHttp],
    ['frames', overFrames()],
    ['frames, cancelled midway', overFrames(0.5)],
  ])('moves a file over %s', async (_, client) => {
    expect(digestOf(await download(client, await start(), 'a é#.bin'))).toBe(digestOf(content));
  });

  it.each([
    '../public-secret',
    'sub/../../public-secret',
    '%2e%2e%2fpublic-secret',
    'link',
    'sub',
    '%00',
    '%',
  ])('serves nothing for %s', async (name) => {
    const port = await start();
    const request = http.get({ host: '127.0.0.1', port, path: `/${name}`, agent: false });
    expect((await once(request, 'response'))[0].resume().statusCode).toBe(404);
    await expect(download(overFrames(), port, name)).rejects.toThrow('type 3, got 2');
  });

  it('notices a file whose sum differs', async () => {
    const wrong = new Download('http', overHttp, { name: 'a é#.bin', size: 1, sha256: '0' });
    await wrong.run(await start());
    expect(wrong.state).toBe('CORRUPT');
  });

  it('stays up with --serve, and prints a URL that works', async () => {
    const main = fileURLToPath(new URL('../dist/demo/main.js', import.meta.url));
    const child = spawn(process.execPath, [main, '--serve', await makeFolder()]);
    onTestFinished(() => void child.kill());
    const [, url] = /curl .*"(.+)"/.exec(String(await once(child.stdout, 'data')))!;
    const body = new Uint8Array(await (await fetch(url)).arrayBuffer());
    expect(digestOf(body)).toBe(digestOf(content));
  });
});
