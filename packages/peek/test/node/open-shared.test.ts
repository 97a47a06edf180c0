import { execFileSync, spawnSync } from 'node:child_process';
import { appendFile, open, truncate, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AbortError, TimeoutError, UnexpectedEndError } from '@x/peek';
import { openShared } from '@x/peek/node';
import { digestOf, isPending, seededBytes, temporaryFolder, textOf, until } from '@x/testing';
import { describe, expect, it } from 'vitest';
import { onLinux, openFilesIn, temporaryFile } from '../shared-source/fixtures.ts';

async function namedPipe(): Promise<string> {
  const path = join(await temporaryFolder(), 'pipe');
  execFileSync('mkfifo', [path]);
  return path;
}

describe('openShared', () => {
  it('takes a path, a URL or a handle, which it closes', async () => {
    const path = await temporaryFile('abc');
    const handle = await open(path);
    for (const file of [path, Buffer.from(path), pathToFileURL(path), handle]) {
      await using shared = await openShared(file);
      expect(textOf(await shared.readAll())).toBe('abc');
    }
    expect(handle.fd).toBe(-1);
  });

  it('reads the last lines of a 10 GiB sparse file by position', async () => {
    const path = await temporaryFile('first\nsecond\n');
    await truncate(path, 10 * 2 ** 30);
    await appendFile(path, '\nlast\n');
    await using shared = await openShared(path);
    expect(await shared.size()).toBe(10 * 2 ** 30 + 6);
    expect(await shared.reverseReader().readLine()).toBe('last');
    expect(textOf(await shared.readAt(10 * 2 ** 30 - 1, 4))).toBe('\0\nla');
  });

  it('keeps the size at the opening, and reports a file that has shrunk', async () => {
    const path = await temporaryFile('x'.repeat(100_000));
    await using grown = await openShared(path);
    await appendFile(path, 'more');
    expect(await grown.readAll()).toHaveLength(100_000);
    await using shrunk = await openShared(path);
    await truncate(path, 10);
    await expect(shrunk.readAll()).rejects.toThrow(UnexpectedEndError);
  });

  it("fails at once with the system's error, or names a bad argument", async () => {
    const folder = await temporaryFolder();
    await expect(openShared(join(folder, 'missing'))).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(openShared(folder)).rejects.toMatchObject({ code: 'EISDIR' });
    await expect(openShared(3 as never)).rejects.toThrow(/file must be/);
    await expect(openShared(folder, { maxMemoryBytes: -1 })).rejects.toThrow(/maxMemoryBytes/);
    await expect(openShared(folder, { signal: AbortSignal.abort() })).rejects.toThrow(AbortError);
  });
});

describe.runIf(onLinux)('openShared on Linux', () => {
  it('reads a named pipe, and a file that does not know its size, as streams', async () => {
    const path = await namedPipe();
    const [pipe] = await Promise.all([openShared(path), writeFile(path, 'a\nb\n')]);
    expect(await pipe.reverseReader().readLine()).toBe('b');
    await pipe.close();
    await using status = await openShared('/proc/self/status');
    expect(await status.textReader().readLine()).toMatch(/^Name:/);
  });

  it('gives up on a pipe with no writer, and leaves nothing open', async () => {
    const path = await namedPipe();
    await expect(openShared(path, { timeout: 5 })).rejects.toThrow(TimeoutError);
    await expect(openShared(path, { signal: AbortSignal.timeout(30) })).rejects.toThrow(
      TimeoutError,
    );
    await until(() => openFilesIn(dirname(path)).length === 0);
  });

  it('lets the process use files and exit, after waits for writers and for their bytes', async () => {
    const [lonely, silent] = [await namedPipe(), await namedPipe()];
    const writer = await open(silent, 'r+');
    const program = `
      import { open, stat } from 'node:fs/promises';
      import { openShared } from ${JSON.stringify(new URL('../../dist/node.js', import.meta.url))};
      const [lonely, silent] = process.argv.slice(1);
      const note = (error) => console.log(error.code);
      for (let i = 0; i < 5; i++) {
        await openShared(lonely, { timeout: 20 }).catch(note);
        for (const file of [silent, await open(silent)]) {
          const shared = await openShared(file);
          await shared.size({ timeout: 5 }).catch(note);
          await shared.close();
        }
      }
      await openShared(silent);
      console.log((await stat(lonely)).isFIFO());`;
    const { stdout, status } = spawnSync(
      process.execPath,
      ['--input-type=module', '-e', program, lonely, silent],
      { encoding: 'utf8', timeout: 40_000, killSignal: 'SIGKILL' },
    );
    await writer.close();
    expect([stdout, status]).toEqual([`${'ERR_TIMEOUT\n'.repeat(15)}true\n`, 0]);
  });

  it('opens once a writer has, and loses nothing to a read that timed out', async () => {
    const path = await namedPipe();
    const opening = openShared(path);
    expect(await isPending(opening)).toBe(true);
    const writer = await open(path, 'w');
    await using shared = await opening;
    await expect(shared.isEmpty({ timeout: 5 })).rejects.toThrow(TimeoutError);
    const bytes = seededBytes(300_000);
    const writing = writer.writeFile(bytes).then(() => writer.close());
    expect(digestOf(await shared.readAll())).toBe(digestOf(bytes));
    await writing;
  });

  it.each([0, 3, 300_000])('reads a writer that sends %i bytes and goes at once', async (size) => {
    const path = await namedPipe();
    const bytes = seededBytes(size);
    const writing = writeFile(path, bytes);
    await using shared = await openShared(path);
    expect(digestOf(await shared.readAll())).toBe(digestOf(bytes));
    await writing;
  });

  it.each(['', 'abc'])('reads the handle of a pipe whose writer left %j', async (sent) => {
    const path = await namedPipe();
    const [handle] = await Promise.all([open(path), writeFile(path, sent)]);
    const shared = await openShared(handle);
    expect(textOf(await shared.readAll())).toBe(sent);
    await shared.close();
    expect([handle.fd, openFilesIn(path)]).toEqual([-1, []]);
  });

  it.each(['', 'abc'])('leaves no descriptor of a file that holds "%s"', async (content) => {
    const path = await temporaryFile(content);
    const controller = new AbortController();
    const closed = await openShared(path);
    await openShared(path, { signal: controller.signal });
    expect(openFilesIn(path)).toHaveLength(2);
    await closed.close();
    controller.abort();
    await until(() => openFilesIn(path).length === 0);
  });
});
