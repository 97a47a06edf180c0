import { AbortError, copy, type Progress, readAll, TimeoutError } from '@x/ctxio';
import {
  abortListeners,
  isPending,
  rejectionOf,
  ScriptedSink,
  ScriptedSource,
  socketPair,
  trackTimers,
  turns,
  useFakeClock,
} from '@x/testing';
import { Writable } from 'node:stream';
import { describe, expect, it, vi } from 'vitest';
import { blockFor, endless } from './streams.ts';

const discard = () => new Writable({ write: (_, __, done) => done() });
const slowSink = (delay: number) =>
  new Writable({ write: (_, __, done) => void setTimeout(done, delay) });

describe('between streams that are always ready, copy', () => {
  it('still times out', async () => {
    const copying = copy(endless().source, new WritableStream(), { timeout: 20 });
    await expect(copying).rejects.toThrow(TimeoutError);
  });

  it('still times out when every chunk is empty', async () => {
    const copying = copy(endless(0).source, discard(), { stallTimeout: 20 });
    await expect(copying).rejects.toMatchObject({ kind: 'stall', bytesWritten: 0 });
  });

  it('still lets a timer abort it', async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 20);
    const copying = copy(endless().source, discard(), { signal: controller.signal });
    await expect(copying).rejects.toThrow(AbortError);
  });

  it('stops at the next chunk when onProgress aborts', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    const error = await rejectionOf(copy(endless(10).source, discard(), options));
    expect(error).toMatchObject({ code: 'ERR_ABORTED', bytesWritten: 10 });
  });
});

describe('the timeouts of copy', () => {
  it('end the whole call at timeout, however steadily bytes come', async () => {
    useFakeClock();
    const source = new ScriptedSource();
    const copying = rejectionOf(copy(source, discard(), { timeout: 1_000, stallTimeout: 500 }));
    for (let i = 0; i < 3; i++) {
      source.push('a');
      await turns(3);
      await vi.advanceTimersByTimeAsync(333);
    }
    expect(await isPending(copying)).toBe(true);
    await vi.advanceTimersByTimeAsync(1);
    expect(await copying).toMatchObject({ kind: 'timeout', timeout: 1_000, bytesWritten: 3 });
  });

  it('restart stallTimeout at each byte', async () => {
    useFakeClock();
    const source = new ScriptedSource();
    const copying = rejectionOf(copy(source, discard(), { stallTimeout: 100 }));
    for (let i = 0; i < 10; i++) {
      source.push('a');
      await turns(3);
      await vi.advanceTimersByTimeAsync(99);
    }
    expect(await isPending(copying)).toBe(true);
    await vi.advanceTimersByTimeAsync(1);
    expect(await copying).toBeInstanceOf(TimeoutError);
    expect(await copying).toMatchObject({ kind: 'stall', timeout: 100, bytesWritten: 10 });
  });

  it.each([
    ['one huge chunk', [new Uint8Array(20 * 65_536)]],
    ['many small chunks that it has buffered', Array.from({ length: 20 }, () => 'a')],
  ])('see no stall while a slow sink works through %s', async (_, chunks) => {
    useFakeClock();
    const copying = copy(chunks, slowSink(60), { stallTimeout: 100 });
    while (await isPending(copying)) await vi.advanceTimersByTimeAsync(30);
    expect(await copying).toBeGreaterThanOrEqual(20);
  });

  it.each([{}, { preventClose: true }])('cover a sink that never finishes, %o', async (options) => {
    const sink = new ScriptedSink().stall().asNodeStream();
    const error = await rejectionOf(copy(['abc'], sink, { ...options, stallTimeout: 5 }));
    expect(error).toMatchObject({ kind: 'stall', bytesWritten: 3 });
  });

  it('see no stall in bytes that came while the event loop was blocked', async () => {
    const [client, accepted] = await socketPair();
    const controller = new AbortController();
    const options = { stallTimeout: 50, signal: controller.signal };
    await turns();
    const reading = readAll(accepted, { ...options, onProgress: () => controller.abort() });
    client.write('a');
    blockFor(100);
    expect(await rejectionOf(reading)).toMatchObject({ code: 'ERR_ABORTED', bytesRead: 1 });
  });

  it('wait under Infinity and past 2^31 ms', async () => {
    const source = new ScriptedSource();
    const copying = copy(source, discard(), { timeout: Infinity, stallTimeout: 2 ** 31 + 1 });
    setTimeout(() => source.push('a').end(), 10);
    expect(await copying).toBe(1);
  });

  it('leave no timer or abort listener, after success or failure', async () => {
    const timersSet = trackTimers();
    const { signal } = new AbortController();
    const options = { signal, timeout: 60_000, stallTimeout: 60_000 };
    await copy(['ab'], discard(), options);
    await rejectionOf(copy(['ab'], discard(), { ...options, maxBytes: 1 }));
    await turns();
    expect([timersSet(), abortListeners(signal)]).toEqual([0, 0]);
  });
});

describe('onProgress', () => {
  it('gets the count and the recent rate', async () => {
    useFakeClock();
    const source = new ScriptedSource();
    const reports: Progress[] = [];
    const copying = copy(source, discard(), { onProgress: (progress) => reports.push(progress) });
    for (const size of [...Array<number>(30).fill(1_000), ...Array<number>(30).fill(10)]) {
      await vi.advanceTimersByTimeAsync(100);
      source.push(new Uint8Array(size));
      await turns(3);
    }
    source.end();
    await copying;
    expect(reports).toHaveLength(60);
    expect(reports[0]).toEqual({ bytes: 1_000, bytesPerSecond: 10_000, elapsed: 100 });
    expect(reports[29]).toEqual({ bytes: 30_000, bytesPerSecond: 10_000, elapsed: 3_000 });
    expect(reports[59]).toEqual({ bytes: 30_300, bytesPerSecond: 100, elapsed: 6_000 });
  });

  it('is told of each slice of a huge chunk, with a finite rate though no time has passed', async () => {
    useFakeClock();
    const reports: Progress[] = [];
    await readAll(new Uint8Array(150_000), { onProgress: (progress) => reports.push(progress) });
    expect(reports.map(({ bytes }) => bytes)).toEqual([65_536, 131_072, 150_000]);
    expect(reports.map(({ bytesPerSecond }) => bytesPerSecond)).toEqual([0, 0, 0]);
  });
});
