import { seededRandom, useFakeClock } from '@x/testing';
import { type Rate, Throttle } from '@x/throttle';
import { throttleServer } from '@x/throttle/node';
import net from 'node:net';
import { Duplex } from 'node:stream';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { about, advance, Greedy, lapsOf, sum, worstWindow } from './support.ts';

beforeEach(useFakeClock);

/** Streams with a limit each, started out of step. */
async function crowdOf(count: number, rate: Rate, chunkSize = 2 ** 23, parent?: Throttle) {
  const streams: Greedy[] = [];
  while (streams.length < count) {
    streams.push(new Greedy(new Throttle({ ...rate, parent }), chunkSize));
    await advance(1.3);
  }
  await advance(300);
  for (const { pieces } of streams) pieces.length = 0;
  return streams;
}

function makeTimersLate(most: number) {
  const [onTime, random] = [setTimeout, seededRandom(1)];
  const late = vi.spyOn(globalThis, 'setTimeout');
  late.mockImplementation((ring, delay) => onTime(ring, delay + Math.floor(random() * most)));
  onTestFinished(() => late.mockRestore());
}

describe('many limits at once', () => {
  it.each([
    { burst: undefined, pieces: 60 },
    { burst: 40_000, pieces: 30 },
    { burst: 1e6, pieces: 20 },
  ])('pass $pieces pieces in 1.2 s with a burst of $burst', async ({ burst, pieces }) => {
    const streams = await crowdOf(70, { bytesPerSecond: 1e6, burst });
    expect(await lapsOf(streams, 1_200)).toEqual(streams.map(() => about(1.2e6, 0.01)));
    for (const stream of streams) {
      expect(stream.pieces.length).toBe(pieces);
      expect(worstWindow(stream.pieces, 100)).toBeLessThanOrEqual(130_000);
    }
  });

  it.each([
    { bytesPerSecond: 500, chunkSize: 65_536 },
    { bytesPerSecond: 60_000, chunkSize: 100 },
    { bytesPerSecond: 110_000, chunkSize: 65_536 },
    { bytesPerSecond: 1e6, chunkSize: 16_384 },
    { bytesPerSecond: 1e6, chunkSize: 65_536 },
  ])('keep rate and smoothness at %o', async ({ bytesPerSecond, chunkSize }) => {
    const streams = await crowdOf(25, { bytesPerSecond }, chunkSize);
    expect(await lapsOf(streams)).toEqual(streams.map(() => about(bytesPerSecond, 0.02)));
    for (const { pieces } of streams) {
      expect(worstWindow(pieces, 100)).toBeLessThanOrEqual(0.13 * bytesPerSecond);
    }
  });

  it.each([
    { total: 2e7, each: 8e5 },
    { total: 2.6e7, each: 1e6 },
  ])('share one timer and a parent of $total equally', async ({ total, each }) => {
    const parent = new Throttle({ bytesPerSecond: total });
    const streams = await crowdOf(25, { bytesPerSecond: 1e6 }, 2 ** 23, parent);
    expect(await lapsOf(streams)).toEqual(streams.map(() => about(each)));
    expect(vi.getTimerCount()).toBe(1);
  });

  it.each([undefined, 100_000])('stay even on late timers, with a burst of %s', async (burst) => {
    makeTimersLate(14);
    const streams = await crowdOf(70, { bytesPerSecond: 1e6, burst }, 65_536);
    expect(await lapsOf(streams, 3_000)).toEqual(streams.map(() => about(3e6)));
    for (const { pieces } of streams) expect(worstWindow(pieces, 100)).toBeLessThan(130_000);
  });

  it('keep what a late timer earned for a stream that pauses between its chunks', async () => {
    makeTimersLate(9);
    const throttles = Array.from({ length: 30 }, () => {
      const throttle = new Throttle({ bytesPerSecond: 1e6, burst: 10_000 });
      onTestFinished(() => throttle.close());
      const send = () =>
        throttle.take(30_000).then(
          () => setTimeout(send, 1),
          () => {},
        );
      void send();
      return throttle;
    });
    await advance(3_000);
    expect(sum(throttles.map(({ bytesPassed }) => bytesPassed))).toEqual(about(90e6, 0.015));
  });

  it('leave the last of them to pass small pieces again', async () => {
    const [last, ...others] = await crowdOf(25, { bytesPerSecond: 1e6 });
    await Promise.all(others.map(({ stop }) => stop()));
    await advance(300);
    expect(last.pieces.at(-1).size).toBe(5_000);
  });
});

/** The sizes of the writes that each of `count` downloads gets, once they have settled. */
async function downloads(count, options) {
  const film = Buffer.alloc(2 ** 23);
  const server = net.createServer((socket) => socket.write(film));
  const limits = throttleServer(server, { ...options, clientKey: (socket) => socket });
  const logs = Array.from({ length: count }, () => {
    const sizes = [];
    const write = ({ length }, _, done) => (sizes.push(length), done());
    const wire = new Duplex({ read() {}, write });
    onTestFinished(() => void wire.destroy());
    server.emit('connection', wire);
    return sizes;
  });
  await advance(300);
  for (const sizes of logs) sizes.length = 0;
  return { limits, logs };
}

describe.each(['perConnection', 'perClient'])('many downloads, limited %s', (level) => {
  it.each([
    { count: 25, burst: undefined, total: Infinity, piece: 20_000 },
    { count: 70, burst: undefined, total: Infinity, piece: 40_000 },
    { count: 70, burst: undefined, total: 2e8, piece: 40_000 },
    { count: 70, burst: 20_000, total: Infinity, piece: 20_000 },
  ])('pass pieces of $piece: $count, burst $burst, total $total', async (row) => {
    const write = { bytesPerSecond: 1e6, burst: row.burst };
    const { logs } = await downloads(row.count, { write: row.total, [level]: { write } });
    await advance(1_200);
    for (const sizes of logs) expect(sizes).toEqual(Array(1.2e6 / row.piece).fill(row.piece));
  });

  it.each([1, 1.1, 1.5])('keep their rate under a total of %d times their sum', async (times) => {
    const { logs } = await downloads(50, { write: times * 50e6, [level]: { write: 1e6 } });
    await advance(1_200);
    expect(logs.map(sum)).toEqual(logs.map(() => about(1.2e6)));
  });

  it.each([0, 50])('keep it though it is set again and again, %d apart', async (step) => {
    const { limits, logs } = await downloads(70, { [level]: { write: 1e6 } });
    for (let times = 0; times < 40; times++) {
      const write = 1e6 + (times % 2) * step;
      limits[level === 'perClient' ? 'setPerClient' : 'setPerConnection']({ write });
      await advance(53);
    }
    expect(logs.map(sum)).toEqual(logs.map(() => about(2.12e6)));
  });
});
