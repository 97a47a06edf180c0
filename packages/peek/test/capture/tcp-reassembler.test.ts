import {
  CapturedConnection,
  ClosedError,
  LostDataError,
  type PeekReader,
  TcpReassembler,
  TimeoutError,
} from '@x/peek';
import {
  collect,
  digestOf,
  finishedReaderConformance,
  isPending,
  seededBytes,
  textOf,
  useFakeClock,
  utf8,
} from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { liveBuffers } from '../helpers.ts';

finishedReaderConformance('the reader of a TcpReassembler', {
  open(chunks) {
    const tcp = new TcpReassembler({ sequence: 0 });
    let sequence = chunks.reduce((sum, { length }) => sum + length, 0);
    for (const chunk of chunks.toReversed()) void tcp.push((sequence -= chunk.length), chunk);
    tcp.end();
    return tcp.reader;
  },
});

/** What can be read now, as Latin-1, with `<n>` for a gap. */
function readable(reader: PeekReader): string {
  for (let text = ''; ;) {
    try {
      const chunk = reader.tryRead();
      if (!chunk) return text;
      text += Buffer.from(chunk).toString('latin1');
    } catch (error) {
      if (!(error instanceof LostDataError)) throw error;
      text += `<${error.lost}>`;
    }
  }
}

it('keeps the first copy of a byte', async () => {
  const tcp = new TcpReassembler({ sequence: 0 });
  await tcp.push(2, utf8('CD'));
  await tcp.push(2, utf8('XY'));
  await tcp.push(0, utf8('AB'));
  expect(readable(tcp.reader)).toBe('ABCD');
  await tcp.push(5, utf8('F'));
  await tcp.push(3, utf8('xExG'));
  expect(readable(tcp.reader)).toBe('EFG');
});

it('agrees with a plain array on any segments, with sequence numbers that wrap', async () => {
  const segment = fc.record({ offset: fc.integer({ min: -50, max: 9000 }), length: fc.nat(3000) });
  const starts = fc.constantFrom(0, 2 ** 31 - 100, 2 ** 32 - 4000, 2 ** 32 - 1);
  const property = fc.asyncProperty(starts, fc.array(segment), async (sequence, segments) => {
    const tcp = new TcpReassembler({ sequence });
    const stream: (string | undefined)[] = [];
    for (const [index, { offset, length }] of segments.entries()) {
      const letters = seededBytes(length, index).map((byte) => 97 + (byte % 26));
      letters.forEach((letter, at) => {
        if (offset + at >= 0) stream[offset + at] ??= String.fromCharCode(letter);
      });
      await tcp.push((sequence + offset) >>> 0, letters);
      letters.fill(0);
    }
    tcp.end();
    const withHoles = Array.from(stream, (letter) => letter ?? '?').join('');
    expect(readable(tcp.reader)).toBe(withHoles.replace(/\?+/g, ({ length }) => `<${length}>`));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

it('declares a hole lost once a segment reaches past the window, and only that hole', async () => {
  const tcp = new TcpReassembler({ sequence: 100, maxWindow: 8 });
  await tcp.push(103, utf8('de'));
  await tcp.push(106, utf8('gh'));
  await tcp.push(5000, new Uint8Array(0));
  expect(readable(tcp.reader)).toBe('');
  await tcp.push(108, utf8('i'));
  expect(readable(tcp.reader)).toBe('<3>de');
  await tcp.push(100, utf8('abcdef'));
  expect(readable(tcp.reader)).toBe('fghi');
});

it('follows a stream past 4 GiB, with no memory for its holes', async () => {
  const tcp = new TcpReassembler({ sequence: 7 });
  for (let step = 1; step <= 6; step++) await tcp.push(7 + step * 2 ** 30, utf8('x'));
  expect(readable(tcp.reader)).toBe(`<${2 ** 30}>x${`<${2 ** 30 - 1}>x`.repeat(5)}`);
  expect(tcp.reader.position).toBe(6 * 2 ** 30 + 1);
});

it('holds no more than its window, however long holes keep coming', async () => {
  const tcp = new TcpReassembler({ sequence: 0, maxWindow: 65_536 });
  const before = liveBuffers();
  const payload = new Uint8Array(10);
  for (let sequence = 0; sequence < 20_000_000; sequence += 4000) {
    await tcp.push(sequence, payload);
    readable(tcp.reader);
  }
  expect(liveBuffers() - before).toBeLessThan(2 ** 20);
  expect(tcp.reader.position).toBeGreaterThan(19_900_000);
});

it('puts together a stream that comes a byte at a time, backwards', async () => {
  const bytes = seededBytes(50_000);
  const tcp = new TcpReassembler({ sequence: 0 });
  for (let at = bytes.length - 1; at >= 0; at--) await tcp.push(at, bytes.subarray(at, at + 1));
  tcp.end();
  expect(digestOf(await collect(tcp.reader))).toBe(digestOf(bytes));
});

it('reports what is missing before the FIN, and takes no more after the end', async () => {
  const tcp = new TcpReassembler({ sequence: 2 ** 32 - 1 });
  await tcp.push(0, utf8('b'));
  tcp.end(4);
  tcp.end(9);
  expect(readable(tcp.reader)).toBe('<1>b<3>');
  await expect(tcp.push(1, utf8('c'))).rejects.toThrow(ClosedError);
});

it("feeds one side of a pair, and passes on that side's back-pressure", async () => {
  const { client } = new CapturedConnection({ highWaterMark: 2, maxBuffered: 2 });
  const tcp = new TcpReassembler({ sequence: 0, stream: client });
  await tcp.push(1, utf8('b'.repeat(5000)));
  const pushing = tcp.push(0, utf8('a'));
  expect(await isPending(pushing)).toBe(true);
  expect(textOf(await client.reader.readExactly(5001))).toBe(`a${'b'.repeat(5000)}`);
  await pushing;
});

it('names a bad argument', async () => {
  expect(() => new TcpReassembler({ sequence: -1 })).toThrow(/sequence must be/);
  expect(() => new TcpReassembler({ startDelay: -1 })).toThrow(/startDelay must be/);
  expect(() => new TcpReassembler({}).flush(0.5)).toThrow(/sequence must be/);
  expect(() => new TcpReassembler({ sequence: 0, maxWindow: 2 ** 31 })).toThrow(/maxWindow/);
  expect(() => new TcpReassembler({ sequence: 0, stream: {} as never })).toThrow(/stream must be/);
  await expect(new TcpReassembler({ sequence: 0 }).push(-1, utf8('a'))).rejects.toThrow(RangeError);
});

it('records as lost what is past maxBuffered when pushes time out', async () => {
  const tcp = new TcpReassembler({ sequence: 0, maxBuffered: 4 });
  for (let at = 0; at < 30; at += 3) {
    await tcp.push(at, utf8('abc'), { timeout: 0 }).catch(() => {});
  }
  expect(readable(tcp.reader)).toBe('abcabc<24>');
  await tcp.push(30, utf8('def'));
  expect(readable(tcp.reader)).toBe('def');
});

describe('with no sequence', () => {
  it('starts at the earliest byte that came before the first read', async () => {
    const tcp = new TcpReassembler({});
    await tcp.push(7, new Uint8Array(0));
    await tcp.push(101, utf8('b'));
    await tcp.push(100, utf8('a'));
    expect([textOf(await tcp.reader.readExactly(2)), tcp.lateBytes]).toEqual(['ab', 0]);
    expect(tcp.reader.position).toBe(2);
  });

  it('counts the bytes that come too late, and not those that are repeated', async () => {
    const tcp = new TcpReassembler();
    await tcp.push(100, utf8('cd'));
    expect(readable(tcp.reader)).toBe('cd');
    await tcp.push(100, utf8('cd'));
    await tcp.push(98, utf8('abcde'));
    await tcp.push(90, utf8('x'));
    expect([readable(tcp.reader), tcp.lateBytes]).toEqual(['e', 3]);
  });

  it('keeps the first segment from a read that already waits, for startDelay', async () => {
    useFakeClock();
    const tcp = new TcpReassembler({ startDelay: 500 });
    const reading = tcp.reader.readExactly(2);
    await vi.advanceTimersByTimeAsync(1000);
    await tcp.push(101, utf8('b'));
    await vi.advanceTimersByTimeAsync(499);
    await tcp.push(100, utf8('a'));
    await vi.advanceTimersByTimeAsync(1);
    expect([textOf(await reading), vi.getTimerCount()]).toEqual(['ab', 0]);
  });

  it('leaves no timer when that read is cancelled, and loses nothing', async () => {
    useFakeClock();
    const tcp = new TcpReassembler({});
    const timedOut = expect(tcp.reader.read({ timeout: 10 })).rejects.toThrow(TimeoutError);
    await tcp.push(101, utf8('b'));
    await vi.advanceTimersByTimeAsync(10);
    await timedOut;
    expect(vi.getTimerCount()).toBe(0);
    await tcp.push(100, utf8('a'));
    expect(readable(tcp.reader)).toBe('ab');
  });

  it('holds no more than its window, in either direction', async () => {
    const tcp = new TcpReassembler({ maxWindow: 4, highWaterMark: 2 });
    await tcp.push(100, utf8('abc'));
    const pushing = tcp.push(103, utf8('de'));
    expect(await isPending(pushing)).toBe(true);
    expect(readable(tcp.reader)).toBe('abcde');
    const other = new TcpReassembler({ maxWindow: 4 });
    await other.push(100, utf8('a'));
    await other.push(50, utf8('xy'));
    expect([readable(other.reader), other.lateBytes]).toEqual(['a', 2]);
  });

  it('is empty if no byte came', async () => {
    const tcp = new TcpReassembler({});
    tcp.flush();
    tcp.end(500);
    expect(await tcp.reader.read()).toBeNull();
  });

  it('gives its bytes before the failure of the stream that it feeds', async () => {
    const { client } = new CapturedConnection();
    await new TcpReassembler({ stream: client }).push(5, utf8('a'));
    client.fail(new Error('stopped'));
    expect(textOf(await client.reader.read())).toBe('a');
    await expect(client.reader.read()).rejects.toThrow('stopped');
  });

  it('gives what it would if told the earliest number, also across the wrap', async () => {
    const segment = fc.record({ offset: fc.nat(9000), length: fc.integer({ min: 1, max: 3000 }) });
    const starts = fc.constantFrom(0, 2 ** 31 - 4000, 2 ** 32 - 4000);
    const lists = fc.array(segment, { minLength: 1 });
    const property = fc.asyncProperty(starts, lists, async (start, segments) => {
      const sequence = start + Math.min(...segments.map(({ offset }) => offset));
      const both = [new TcpReassembler({}), new TcpReassembler({ sequence })];
      for (const tcp of both) {
        for (const [index, { offset, length }] of segments.entries()) {
          await tcp.push((start + offset) >>> 0, seededBytes(length, index));
        }
        tcp.end(start + 13_000);
      }
      expect(readable(both[0]!.reader)).toBe(readable(both[1]!.reader));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

describe('flush', () => {
  it.each([{}, { sequence: 0 }])('gives up on the holes and goes on, with %j', async (options) => {
    const tcp = new TcpReassembler(options);
    for (const at of [0, 3, 6]) await tcp.push(at, utf8('a'));
    tcp.flush();
    tcp.flush();
    await tcp.push(1, utf8('xx'));
    await tcp.push(7, utf8('b'));
    expect(readable(tcp.reader)).toBe('a<2>a<2>ab');
  });

  it('gives up only before a sequence number, and on nothing past the last byte', async () => {
    const tcp = new TcpReassembler({ sequence: 0 });
    for (const at of [2, 6]) await tcp.push(at, utf8('a'));
    tcp.flush(4);
    expect(readable(tcp.reader)).toBe('<2>a<1>');
    await tcp.push(4, utf8('bc'));
    tcp.flush(100);
    expect(readable(tcp.reader)).toBe('bca');
  });
});
