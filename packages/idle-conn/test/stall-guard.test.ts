import { toReader } from '@x/core';
import { ClosedError, stallGuard, type StallGuardOptions, TimeoutError } from '@x/idle-conn/stall';
import {
  collect,
  isPending,
  listen,
  LOOPBACK,
  readerConformance,
  rejectionOf,
  ScriptedSource,
  socketPair,
  textOf,
  turns,
  useFakeClock,
} from '@x/testing';
import http from 'node:http';
import { runInNewContext } from 'node:vm';
import { describe, expect, it, vi } from 'vitest';
import { blockEventLoop, pass } from './support.ts';

const generous = {
  stallTimeout: 600_000,
  minRate: { bytesPerSecond: 1, gracePeriod: 600_000 },
  deadline: 600_000,
};
readerConformance('stallGuard', { wrap: (source) => stallGuard(source, generous) });
readerConformance('stallGuard over a Response', {
  over: (source) => new Response(source.asWebStream()),
  wrap: (response) => stallGuard(response, generous),
});

function guarded(options: StallGuardOptions) {
  useFakeClock();
  const source = new ScriptedSource();
  return { source, reader: stallGuard(source, options) };
}

/** Reads for 20 s, while `sizeAt(time)` bytes come every 100 ms. Says when and how it failed. */
async function outcome(options: StallGuardOptions, sizeAt: (time: number) => number) {
  const { source, reader } = guarded(options);
  let failure: TimeoutError | undefined;
  collect(reader).catch((error: TimeoutError) => (failure = error));
  for (let time = 0; time < 20_000; time += 100) {
    source.push(new Uint8Array(sizeAt(time)));
    await turns();
    await pass(100);
    if (failure) return `${failure.kind} at ${time + 100}`;
  }
  return 'still reading';
}

describe('stallGuard', () => {
  const limits = { stallTimeout: 1_000, deadline: 5_000 };

  it('fails a byte every half second at the deadline', async () => {
    expect(await outcome(limits, (time) => Number(time % 500 === 0))).toBe('deadline at 5000');
  });

  it('fails silence at the stall timeout', async () => {
    expect(await outcome(limits, () => 0)).toBe('stall at 1000');
  });

  it.each<[string, (time: number) => number, string]>([
    ['a trickle', () => 1, 'rate at 2000'],
    ['a little too slow', () => 90, 'rate at 2000'],
    ['just fast enough', () => 101, 'still reading'],
    ['bursts that average enough', (time) => (time % 1_500 ? 0 : 1_600), 'still reading'],
    ['a slow start made up in time', (time) => (time < 1_000 ? 0 : 250), 'still reading'],
    ['a trickle after a flood', (time) => (time <= 3_000 ? 100_000 : 1), 'rate at 5100'],
  ])('holds %s against a minimum rate', async (_, sizeAt, expected) => {
    const minRate = { bytesPerSecond: 1_000, gracePeriod: 2_000 };
    expect(await outcome({ minRate }, sizeAt)).toBe(expected);
  });

  it('gives a minimum rate five seconds of grace by default', async () => {
    expect(await outcome({ minRate: { bytesPerSecond: 1_000 } }, () => 1)).toBe('rate at 5000');
  });

  it('runs its clocks only while a read waits', async () => {
    const minRate = { bytesPerSecond: 1_000, gracePeriod: 1_000 };
    const { source, reader } = guarded({ stallTimeout: 1_000, minRate });
    for (const letter of 'ab') {
      await pass(5_000);
      expect(vi.getTimerCount()).toBe(0);
      const read = reader.read();
      await pass(400);
      source.push(letter);
      expect(textOf(await read)).toBe(letter);
    }
  });

  it("adds up the waits of reads that gave up, and tells its timeout from the caller's", async () => {
    const { reader } = guarded({ stallTimeout: 1_000 });
    const kinds = [];
    for (let attempt = 0; attempt < 3; attempt++) {
      const read = rejectionOf(reader.read({ timeout: 400 }));
      for (let step = 0; step < 2; step++) await pass(200);
      kinds.push(((await read) as TimeoutError).kind);
    }
    expect(kinds).toEqual(['timeout', 'timeout', 'stall']);
  });

  it('loses nothing by a stall, and gives the next read the whole timeout', async () => {
    const { source, reader } = guarded({ stallTimeout: 1_000 });
    const stalled = rejectionOf(reader.read());
    await pass(1_000);
    expect(await stalled).toBeInstanceOf(TimeoutError);
    expect(await stalled).toMatchObject({ kind: 'stall', timeout: 1_000 });
    const read = reader.read();
    await pass(999);
    expect(await isPending(read)).toBe(true);
    source.push('late');
    expect([textOf(await read), source.closes]).toEqual(['late', 0]);
  });

  it.each([() => 1_000, () => new Date(Date.now() + 1_000)])(
    'fails every read from the deadline on, and leaves the bytes in the source',
    async (deadline) => {
      useFakeClock();
      const source = new ScriptedSource().push('abc');
      const reader = stallGuard(source, { deadline: deadline() });
      await pass(999);
      expect(textOf(await reader.read({ max: 1 }))).toBe('a');
      await pass(1);
      expect(await rejectionOf(reader.read())).toMatchObject({ kind: 'deadline' });
      expect(() => reader.tryRead()).toThrow(TimeoutError);
      expect(textOf(await toReader(source).read())).toBe('bc');
    },
  );

  it('keeps an end that came before the deadline', async () => {
    const { source, reader } = guarded({ deadline: 1_000 });
    source.end();
    await reader.read();
    await pass(2_000);
    expect(await reader.read()).toBeNull();
  });

  it('closes the source under closeOnTimeout, for its own limits only', async () => {
    const { source, reader } = guarded({ stallTimeout: 1_000, closeOnTimeout: true });
    await Promise.all([rejectionOf(reader.read({ timeout: 10 })), pass(10)]);
    expect(source.closes).toBe(0);
    const [stall] = await Promise.all([rejectionOf(reader.read()), pass(1_000)]);
    expect([(stall as TimeoutError).kind, source.closes]).toEqual(['stall', 1]);
    const later = await rejectionOf(reader.read());
    expect(later).toBeInstanceOf(ClosedError);
    expect((later as Error).cause).toBe(stall);
  });

  it('closes at once during a read that never settles', async () => {
    const { reader } = guarded({ stallTimeout: 1_000 });
    const read = rejectionOf(reader.read());
    await reader.close();
    expect(await read).toBeInstanceOf(ClosedError);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('does not blame the source for a blocked event loop', async () => {
    const [peer, socket] = await socketPair();
    await turns();
    const read = stallGuard(socket, { stallTimeout: 10 }).read();
    peer.write('in time');
    blockEventLoop(50);
    expect(textOf(await read)).toBe('in time');
  });

  it('lets data that is several turns away catch up after a blocked event loop', async () => {
    const { source, reader } = guarded({ stallTimeout: 1_000 });
    const read = reader.read();
    const clock = performance.now.bind(performance);
    const blocked = vi.spyOn(performance, 'now').mockImplementation(() => clock() + 5_000);
    await pass(1_000);
    expect(await isPending(read)).toBe(true);
    source.push('inflated');
    expect(textOf(await read)).toBe('inflated');
    blocked.mockRestore();
  });

  it('fails a fetch body that stops halfway, and lets go of its connection', async () => {
    let hungUp: Promise<unknown> | undefined;
    const server = http.createServer((_, response) => {
      hungUp = new Promise((resolve) => response.on('close', resolve).write('half'));
    });
    const response = await fetch(`http://${LOOPBACK}:${await listen(server)}`);
    const body = stallGuard(response, { stallTimeout: 50, closeOnTimeout: true });
    expect(await rejectionOf(collect(body))).toMatchObject({ kind: 'stall' });
    await hungUp;
  });

  it.each([
    [{ stallTimeout: -1 }, RangeError, 'stallTimeout'],
    [{ deadline: NaN }, RangeError, 'deadline'],
    [{ deadline: new Date(NaN) }, RangeError, 'deadline'],
    [{ deadline: 'noon' }, TypeError, 'deadline'],
    [{ minRate: {} }, TypeError, 'minRate.bytesPerSecond'],
    [{ closeOnTimeout: 'yes' }, TypeError, 'closeOnTimeout'],
    [undefined, TypeError, 'options'],
  ])('refuses %o by name', (options, type, name) => {
    const call = () => stallGuard([], options as never);
    expect(call).toThrow(type);
    expect(call).toThrow(`${name} must be`);
  });
});

it("takes a deadline from another realm, as Node's own are under Jest", async () => {
  const reader = stallGuard([], { deadline: runInNewContext('new Date(0)') });
  expect(await rejectionOf(reader.read())).toMatchObject({ kind: 'deadline' });
});
