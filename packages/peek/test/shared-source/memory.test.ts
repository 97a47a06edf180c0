import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { LimitError, SharedSource } from '@x/peek';
import {
  chunkings,
  collect,
  digestOf,
  rejectionOf,
  seededBytes,
  temporaryFolder,
  turns,
  utf8,
} from '@x/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { BLOCK, onLinux, openFilesIn, randomAccessTo, share } from './fixtures.ts';

const MIB = 2 ** 20;

describe('recycling', () => {
  /** Counts the arrays of a block's size that are made. */
  function countBlocks(): () => number {
    let count = 0;
    const construct = (target: Uint8ArrayConstructor, args: unknown[]): object => {
      if (args[0] === BLOCK) count++;
      return Reflect.construct(target, args) as object;
    };
    vi.stubGlobal('Uint8Array', new Proxy(Uint8Array, { construct }));
    onTestFinished(() => void vi.unstubAllGlobals());
    return () => count;
  }

  it('scans a hundred sources with the memory of one', async () => {
    const bytes = seededBytes(3 * BLOCK);
    const blocksMade = countBlocks();
    for (let i = 0; i < 100; i++) {
      await using shared = new SharedSource(i % 2 ? [bytes] : randomAccessTo(bytes));
      for (const block of [0, 1, 2]) await shared.readAt(block * BLOCK, 1);
    }
    expect(blocksMade()).toBeLessThanOrEqual(3);
  });

  it("never shows one source's bytes through another, even by way of a result's buffer", async () => {
    const secret = share([new Uint8Array(BLOCK).fill(0x53)]);
    await secret.size();
    await secret.close();
    const next = share([utf8('ab')]);
    for (const bytes of [
      await next.readAt(0, 10),
      await next.reader().read(),
      await next.reverseReader().read(),
    ]) {
      expect(new Uint8Array(bytes!.buffer)).toEqual(utf8('ab'));
    }
  });
});

describe('a long stream', () => {
  const bytes = seededBytes(3 * MIB + 5);

  it('is read back whole while it is still spilling', async () => {
    const shared = share(chunkings.random(bytes), { maxMemoryBytes: 100_000 });
    const [forward, blocks] = await Promise.all([
      collect(shared.reader()),
      shared.size().then(() => shared.readAll()),
    ]);
    expect([forward, blocks].map(digestOf)).toEqual([bytes, bytes].map(digestOf));
  });

  it.runIf(onLinux)(
    'spills past 64 MiB, to a private file that has no name and goes at the close',
    async () => {
      const spillDirectory = await temporaryFolder();
      const shared = share(
        Array.from({ length: 65 }, () => bytes.subarray(0, MIB)),
        { spillDirectory },
      );
      await shared.readAt(64 * MIB - 1, 1);
      expect(openFilesIn(spillDirectory)).toEqual([]);
      expect(await shared.size()).toBe(65 * MIB);
      expect(await shared.readAt(MIB + 7, 9)).toEqual(bytes.subarray(7, 16));
      expect(openFilesIn(spillDirectory).map((link) => statSync(link).mode & 0o777)).toEqual([
        0o600,
      ]);
      expect(readdirSync(spillDirectory)).toEqual([]);
      await shared.close();
      expect(openFilesIn(spillDirectory)).toEqual([]);
    },
  );

  it.runIf(onLinux)('leaves no file open, whenever in a spill it is closed', async () => {
    const spillDirectory = await temporaryFolder();
    for (let moment = 0; moment < 20; moment++) {
      const shared = new SharedSource([bytes], { spillDirectory, maxMemoryBytes: BLOCK });
      const sizing = Promise.allSettled([shared.size()]);
      await turns(moment);
      await Promise.all([shared.close(), sizing]);
      expect([...openFilesIn(spillDirectory), ...readdirSync(spillDirectory)]).toEqual([]);
    }
  });

  it.each([
    ['maxMemoryBytes', { maxMemoryBytes: 10, maxSpillBytes: 0 }],
    ['maxSpillBytes', { maxMemoryBytes: 4, maxSpillBytes: 10 }],
  ])('may be exactly as long as %s, in any chunking', async (option, limits) => {
    for (const chunk of Object.values(chunkings)) {
      expect(await share(chunk(seededBytes(10)), limits).size()).toBe(10);
      const shared = share(chunk(seededBytes(11)), limits);
      expect(await rejectionOf(shared.size())).toMatchObject({ limit: 10, option });
      expect(await shared.readAt(0, 10)).toEqual(seededBytes(10));
    }
  });

  it('is a LimitError where there are no files', async () => {
    const lookUp = vi.spyOn(process, 'getBuiltinModule').mockReturnValue(undefined);
    onTestFinished(() => lookUp.mockRestore());
    const error = await rejectionOf(share([bytes], { maxMemoryBytes: MIB }).size());
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit: MIB, option: 'maxMemoryBytes' });
  });

  it("keeps what it had when the spill fails, and gives the system's error", async () => {
    const spillDirectory = join(await temporaryFolder(), 'missing');
    const shared = share([bytes], { maxMemoryBytes: BLOCK, spillDirectory });
    expect(await rejectionOf(shared.size())).toMatchObject({ code: 'ENOENT' });
    expect(digestOf(await shared.readAt(0, BLOCK))).toBe(digestOf(bytes.subarray(0, BLOCK)));
  });
});
