import { RingBuffer } from '@x/bytebuf';
import { PeekReader, TimeoutError } from '@x/peek';
import { cut } from '@x/testing';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { liveReader } from '../helpers.ts';

const FIELD = 100;
const CHUNK = 65_536;

/** Fields that each say whether another follows, so that no length shows in advance. */
function messageOf(length) {
  return new Uint8Array(length).fill(1, 0, length - FIELD);
}

/** A decoder that counts the bytes it goes through, and takes `perByte` on the fake clock for each. */
function metered(perByte) {
  const meter = { bytes: 0, runs: 0, busy: 0, decode };
  vi.spyOn(performance, 'now').mockImplementation(() => Date.now() + meter.busy);
  function decode(input) {
    meter.runs++;
    for (let fields = 1; ; fields++) {
      const more = input.readUint8();
      input.skip(FIELD - 1);
      meter.bytes += FIELD;
      meter.busy += FIELD * perByte;
      if (!more) return fields;
    }
  }
  return meter;
}

/** Lets time pass until `promise` settles, and says how much that took. */
async function timeUntil(promise) {
  const start = performance.now();
  let settled = false;
  void promise.finally(() => (settled = true));
  while (!settled) await vi.advanceTimersByTimeAsync(1);
  return performance.now() - start;
}

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'], now: 0 }));

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe.each([6e6, 8e6, 1e7])('a message of %i bytes in 64 KiB chunks', (length) => {
  const chunks = () => cut(messageOf(length), () => CHUNK);

  it('costs at most four passes from a source that is always ready', async () => {
    const meter = metered(0);
    expect(await new PeekReader(chunks()).readMessage(meter.decode)).toBe(length / FIELD);
    expect(meter.bytes / length).toBeLessThanOrEqual(4);
  });

  it.each([
    [0, 0],
    [1e-5, 0],
    [1e-5, 1],
  ])('and from one that stays open, at %f ms a byte and %i ms a chunk', async (perByte, pause) => {
    const meter = metered(perByte);
    const { source, reader } = liveReader();
    const reading = reader.readMessage(meter.decode);
    for (const chunk of chunks()) {
      source.push(chunk);
      await vi.advanceTimersByTimeAsync(pause);
    }
    const delay = await timeUntil(reading);
    expect(await reading).toBe(length / FIELD);
    expect(meter.bytes / length).toBeLessThanOrEqual(4);
    // The last pass, and the pause that shows it to be worth trying.
    expect(delay).toBeLessThanOrEqual(1.5 * length * Math.max(perByte, 1e-6) + 2);
  });

  it('and when it is tried for after each chunk', async () => {
    const meter = metered(1e-5);
    const { source, reader } = liveReader();
    let fields;
    for (const chunk of chunks()) {
      source.push(chunk);
      await vi.advanceTimersByTimeAsync(0);
      fields ??= reader.tryReadMessage(meter.decode);
    }
    const reading = Promise.resolve(fields ?? reader.readMessage(meter.decode));
    await timeUntil(reading);
    expect([await reading, meter.bytes / length <= 4]).toEqual([length / FIELD, true]);
  });
});

describe('a peer that trickles', () => {
  /** Reads as an app with a short timeout and a new closure for each call does. */
  async function retrying(reader, decode) {
    for (;;) {
      try {
        return await reader.readMessage((input) => decode(input), { timeout: 7 });
      } catch (error) {
        if (!(error instanceof TimeoutError)) throw error;
      }
    }
  }

  it.each([
    ['one call', (reader, decode) => reader.readMessage(decode)],
    ['calls that time out', retrying],
  ])('gets under a tenth of the time from %s, and its message still comes', async (_, read) => {
    const meter = metered(1e-5);
    const bytes = messageOf(700_000);
    const { source, reader } = liveReader([bytes.subarray(0, 500_000)]);
    const reading = read(reader, meter.decode);
    for (const field of cut(bytes.subarray(500_000), () => FIELD)) {
      source.push(field);
      await vi.advanceTimersByTimeAsync(1);
    }
    expect(meter.busy / performance.now()).toBeLessThan(0.1);
    expect(await timeUntil(reading)).toBeLessThan(15 * bytes.length * 1e-5);
    expect(await reading).toBe(7_000);
  });

  it('gets no run while a declared length is not there', async () => {
    const decode = vi.fn((input) => input.readView(input.readUint8()).length);
    const { source, reader } = liveReader([Uint8Array.of(200)]);
    const reading = reader.readMessage(decode);
    for (let i = 0; i < 200; i++, await vi.advanceTimersByTimeAsync(1)) source.push('x');
    expect([await reading, decode.mock.calls.length]).toEqual([200, 2]);
  });

  it('has a small message read the moment that it is whole', async () => {
    const meter = metered(1e-5);
    const { source, reader } = liveReader();
    const reading = reader.readMessage(meter.decode);
    for (const chunk of cut(messageOf(1_000), () => 7)) {
      source.push(chunk);
      await vi.advanceTimersByTimeAsync(0);
    }
    expect(await Promise.race([reading, Promise.resolve('late')])).toBe(10);
  });
});

it.each([200_000, 1_000_000])(
  'gives a message of %i bytes to the tryReadMessage after its last chunk',
  (length) => {
    const meter = metered(1e-5);
    const ring = new RingBuffer();
    const reader = new PeekReader(ring.reader);
    const results = cut(messageOf(length), () => Math.max(1460, length / 100)).map((chunk) => {
      ring.writer.tryWrite(chunk);
      return reader.tryReadMessage(meter.decode);
    });
    expect(results.at(-1)).toBe(length / FIELD);
  },
);

describe('50 peers that trickle', () => {
  const bytes = messageOf(300_000);
  const START = 200_000;

  async function crowd() {
    const meter = metered(1e-5);
    const peers = Array.from({ length: 50 }, () => liveReader([bytes.subarray(0, START)]));
    const readings = peers.map(({ reader }) => reader.readMessage(meter.decode));
    let sent = START;
    const trickle = async (steps) => {
      for (; steps > 0; steps--, sent += FIELD) {
        for (const { source } of peers) source.push(bytes.subarray(sent, sent + FIELD));
        await vi.advanceTimersByTimeAsync(20);
      }
    };
    const finish = () => {
      for (const { source } of peers) source.push(bytes.subarray(sent));
      return Promise.all(readings);
    };
    // Past the runs that their first bytes have paid for.
    await trickle(20);
    return { meter, trickle, finish };
  }

  it('get under a tenth of the time together, and their messages still come', async () => {
    const { meter, trickle, finish } = await crowd();
    const [busy, start] = [meter.busy, performance.now()];
    await trickle(300);
    expect((meter.busy - busy) / (performance.now() - start)).toBeLessThan(0.1);
    const all = finish();
    expect(await timeUntil(all)).toBeLessThan(50 * 15 * bytes.length * 1e-5);
    expect(await all).toEqual(Array(50).fill(3_000));
  });

  it('do not hold up a large message that comes at a good pace', async () => {
    const { meter, finish } = await crowd();
    const { source, reader } = liveReader();
    const reading = reader.readMessage(meter.decode);
    for (const chunk of cut(messageOf(280_000), () => 20_000)) {
      await vi.advanceTimersByTimeAsync(20);
      source.push(chunk);
    }
    expect(await timeUntil(reading)).toBeLessThan(15 * 280_000 * 1e-5);
    await timeUntil(finish());
  });

  it("do not hold up another peer's small message", async () => {
    const { meter, finish } = await crowd();
    const { source, reader } = liveReader();
    const reading = reader.readMessage(meter.decode);
    for (const chunk of cut(messageOf(500), () => 50)) {
      source.push(chunk);
      await vi.advanceTimersByTimeAsync(0);
    }
    expect(await Promise.race([reading, Promise.resolve('late')])).toBe(5);
    await timeUntil(finish());
  });
});
