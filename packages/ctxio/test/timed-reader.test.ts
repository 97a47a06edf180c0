import {
  AbortError,
  before,
  ClosedError,
  concat,
  timedReader,
  type TimedReaderOptions,
} from '@x/ctxio';
import {
  isPending,
  readerConformance,
  rejectionOf,
  ScriptedSource,
  socketPair,
  textOf,
  trackTimers,
  turns,
  useFakeClock,
} from '@x/testing';
import { spawn } from 'node:child_process';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { blockFor, endless, sourceKinds } from './streams.ts';

readerConformance('timedReader', { wrap: (source) => timedReader(source) });

const failure = new Error('the cable was pulled');

async function pass(duration: number): Promise<void> {
  await turns(3);
  await vi.advanceTimersByTimeAsync(duration);
}

/** Expects `batch` exactly `duration` from now on the fake clock. */
async function expectAfter(duration: number, batch: Promise<Uint8Array | null>, text: string) {
  await pass(duration - 1);
  expect(await isPending(batch)).toBe(true);
  await pass(1);
  expect(textOf(await batch)).toBe(text);
}

describe.each(sourceKinds)('readBatch of %s', (_, make) => {
  function open(options: TimedReaderOptions) {
    useFakeClock();
    const script = new ScriptedSource();
    return { script, reader: timedReader(make(script), options) };
  }

  it('returns as soon as blockSize bytes are there, and keeps the rest', async () => {
    const { script, reader } = open({ blockSize: 4, timeout: 1_000 });
    script.push('ab', 'cdefghi');
    expect(textOf(await reader.readBatch())).toBe('abcd');
    expect(textOf(await reader.readBatch())).toBe('efgh');
    await expectAfter(1_000, reader.readBatch(), 'i');
  });

  it('returns when nothing has come for chunkTimeout', async () => {
    const { script, reader } = open({ chunkTimeout: 50, timeout: 1_000 });
    const batch = reader.readBatch();
    for (const letter of 'abc') {
      await pass(49);
      script.push(letter);
    }
    await expectAfter(50, batch, 'abc');
    await expectAfter(50, reader.readBatch(), '');
  });

  it('returns at timeout though bytes keep coming', async () => {
    const { script, reader } = open({ chunkTimeout: 50, timeout: 100 });
    const batch = reader.readBatch();
    for (const letter of 'ab') {
      await pass(40);
      script.push(letter);
    }
    await expectAfter(20, batch, 'ab');
  });

  it('returns at timeout though empty, and keeps bytes that come late', async () => {
    const { script, reader } = open({ timeout: 100 });
    await expectAfter(100, reader.readBatch(), '');
    script.push('late');
    await expectAfter(100, reader.readBatch(), 'late');
  });

  it('starts chunkTimeout at the first byte under waitForFirstByte', async () => {
    const { script, reader } = open({ chunkTimeout: 5, timeout: 1_000, waitForFirstByte: true });
    await expectAfter(1_000, reader.readBatch(), '');
    const batch = reader.readBatch();
    await pass(500);
    script.push('a');
    await expectAfter(5, batch, 'a');
  });

  it('returns what there is, with no time passing, when neither timeout is set', async () => {
    const { script, reader } = open({});
    expect(textOf(await reader.readBatch())).toBe('');
    script.push('a', 'b', 'c');
    expect(textOf(await reader.readBatch())).toBe('abc');
  });

  it('returns the last bytes at the end without waiting, then null', async () => {
    const { script, reader } = open({ timeout: 1_000 });
    script.push('ab').end();
    expect(textOf(await reader.readBatch())).toBe('ab');
    expect([await reader.readBatch(), await reader.readBatch()]).toEqual([null, null]);
  });

  it("returns the bytes before the source's error, then the error", async () => {
    const { script, reader } = open({ timeout: 1_000 });
    const batch = reader.readBatch();
    script.push('ab');
    await turns();
    script.fail(failure);
    expect(textOf(await batch)).toBe('ab');
    expect(await rejectionOf(reader.readBatch())).toBe(failure);
    expect(await rejectionOf(reader.read())).toBe(failure);
  });

  it('loses nothing of an aborted batch', async () => {
    const { script, reader } = open({ timeout: 1_000 });
    const controller = new AbortController();
    const batch = reader.readBatch({ signal: controller.signal });
    script.push('a', 'b');
    await turns(2);
    controller.abort();
    await expect(batch).rejects.toThrow(AbortError);
    script.push('c').end();
    expect(textOf(await reader.readBatch())).toBe('abc');
  });

  it('is what read gives, once there is a first byte', async () => {
    const { script, reader } = open({ chunkTimeout: 50, timeout: 100 });
    const read = reader.read();
    await pass(5_000);
    script.push('a', 'b');
    await expectAfter(50, read, 'ab');
  });
});

describe('readBatch', () => {
  it("takes options that override the reader's", async () => {
    useFakeClock();
    const reader = timedReader(new ScriptedSource().push('abc'), { timeout: 1_000 });
    expect(textOf(await reader.readBatch({ blockSize: 2 }))).toBe('ab');
    await expectAfter(10, reader.readBatch({ timeout: 10 }), 'c');
  });

  it('takes at most 64 KiB by default', async () => {
    expect(await timedReader(endless().source, { timeout: Infinity }).readBatch()).toHaveLength(
      65_536,
    );
  });

  it('returns at timeout from a source that is always ready', async () => {
    const batch = await timedReader(endless(1).source, {
      blockSize: 2 ** 40,
      timeout: 20,
    }).readBatch();
    expect(batch!.length).toBeGreaterThan(0);
  });

  it('surfaces an error that the source reports only once', async () => {
    const source = concat([['a'], before(['b'], () => Promise.reject(failure))]);
    const reader = timedReader(source, { timeout: Infinity });
    expect(textOf(await reader.readBatch())).toBe('a');
    expect(await rejectionOf(reader.readBatch())).toBe(failure);
    expect(textOf(await reader.readBatch())).toBe('b');
  });

  it('sees no pause in bytes that came while the event loop was blocked', async () => {
    const [client, accepted] = await socketPair();
    await turns();
    const batch = timedReader(accepted, { chunkTimeout: 20 }).readBatch();
    client.write('a');
    blockFor(50);
    expect(textOf(await batch)).toBe('a');
  });

  it('is woken by close, and leaves no timer', async () => {
    const timersSet = trackTimers();
    const reader = timedReader(new ScriptedSource().push('a'), { timeout: 60_000 });
    const batch = rejectionOf(reader.readBatch());
    await turns();
    await reader.close();
    expect(await batch).toBeInstanceOf(ClosedError);
    expect(timersSet()).toBe(0);
  });

  it('reads the answers of a child process', async () => {
    const child = spawn(process.execPath, ['-e', 'process.stdin.pipe(process.stdout)']);
    onTestFinished(() => void child.kill());
    const reader = timedReader(child.stdout, { chunkTimeout: 10, waitForFirstByte: true });
    for (const line of ['one\n', 'two\n']) {
      child.stdin.write(line);
      expect(textOf(await reader.readBatch())).toBe(line);
    }
    child.stdin.end();
    expect(await reader.readBatch()).toBeNull();
  });

  it.each([
    [{ chunkTimeout: 100, timeout: 100 }, /^chunkTimeout must be below timeout/],
    [{ chunkTimeout: 101, timeout: 100 }, /^chunkTimeout must be below timeout/],
    [{ chunkTimeout: -1 }, /^chunkTimeout/],
    [{ timeout: NaN }, /^timeout/],
    [{ blockSize: 0 }, /^blockSize/],
  ])('refuses %o', async (options, message) => {
    expect(() => timedReader([], options)).toThrow(RangeError);
    await expect(timedReader([]).readBatch(options)).rejects.toThrow(message);
  });
});
