import {
  CapturedConnection,
  ClosedError,
  LostDataError,
  type PeekReader,
  TcpReassembler,
} from '@x/peek';
import {
  collect,
  digestOf,
  finishedReaderConformance,
  isPending,
  seededBytes,
  textOf,
  utf8,
} from '@x/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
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
  expect(() => new TcpReassembler({} as never)).toThrow(/sequence must be/);
  expect(() => new TcpReassembler({ sequence: 0, maxWindow: 2 ** 31 })).toThrow(/maxWindow/);
  expect(() => new TcpReassembler({ sequence: 0, stream: {} as never })).toThrow(/stream must be/);
  await expect(new TcpReassembler({ sequence: 0 }).push(-1, utf8('a'))).rejects.toThrow(RangeError);
});
