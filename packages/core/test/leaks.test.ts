import { combineSignals, toReader, toWriter, Watchdog } from '@x/core';
import { abortListeners, liveHeap, turns, utf8 } from '@x/testing';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';

it('leaves no listener, warning or heap after 100,000 operations under one signal', async () => {
  const warned = vi.fn();
  process.on('warning', warned);
  onTestFinished(() => void process.off('warning', warned));
  const { signal } = new AbortController();
  const stream = new PassThrough();
  const [reader, writer, byte] = [toReader(stream), toWriter(stream), utf8('a')];
  const operate = async (count: number) => {
    for (let i = 0; i < count; i += 4) {
      new Watchdog(60_000, { signal }).stop();
      combineSignals([signal]).dispose();
      await Promise.all([reader.read({ signal, timeout: 60_000 }), writer.write(byte, { signal })]);
    }
    await turns(2);
    return liveHeap();
  };
  const before = await operate(10_000);
  // A leak of one closure for each operation would be several megabytes.
  expect((await operate(100_000)) - before).toBeLessThan(1_000_000);
  expect(abortListeners(signal)).toBe(0);
  expect(warned).not.toHaveBeenCalled();
});

it('keeps an AbortSignal.timeout alive through a garbage collection', async () => {
  const { signal } = combineSignals([AbortSignal.timeout(50)]);
  const aborted = once(signal, 'abort');
  await turns(2);
  liveHeap();
  await aborted;
  expect(signal.reason.name).toBe('TimeoutError');
});

it('keeps the process alive for an awaited timer, and not for one that only watches', async () => {
  const program = `
    import { sleep, toReader, Watchdog } from '@x/core';
    new Watchdog(3_600_000);
    await sleep(20);
    await toReader(new ReadableStream()).read({ timeout: 20 }).catch((e) => console.log(e.code));`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '--eval', program],
    { cwd: new URL('..', import.meta.url), timeout: 30_000 },
  );
  expect(stdout).toBe('ERR_TIMEOUT\n');
});
