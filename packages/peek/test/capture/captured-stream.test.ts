import {
  CapturedConnection,
  CapturedStream,
  type CapturedStreamOptions,
  ClosedError,
  LostDataError,
  PeekReader,
  SharedSource,
} from '@x/peek';
import { collect, isPending, readerConformance, rejectionOf, textOf, utf8 } from '@x/testing';
import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { listOf } from '../helpers.ts';

readerConformance('the reader of a CapturedStream', {
  over(source) {
    const stream = new CapturedStream();
    const produce = async () => {
      for await (const chunk of source) await stream.push(chunk);
      stream.end();
    };
    produce().catch((error) => stream.fail(error));
    return stream;
  },
  wrap: (stream) => stream.reader,
  departures: { closesSource: 'The producer goes on, and what it pushes is dropped.' },
});

/** A finished capture, in which a number is a gap of that size. */
function captured(parts: (string | Uint8Array | number)[], options?: CapturedStreamOptions) {
  const stream = new CapturedStream(options);
  for (const part of parts) {
    if (typeof part === 'number') stream.pushGap(part);
    else void stream.push(typeof part === 'string' ? utf8(part) : part);
  }
  stream.end();
  return stream.reader;
}

async function lossOf(call: Promise<unknown>): Promise<unknown[]> {
  const error = await rejectionOf(call);
  if (!(error instanceof LostDataError)) throw error;
  return [textOf(error.partial), error.lost];
}

describe('a gap', () => {
  const reads = {
    readLine: (reader: PeekReader) => reader.readLine(),
    readLineBytes: (reader: PeekReader) => reader.readLineBytes(),
    readUntil: (reader: PeekReader) => reader.readUntil('\n'),
    readExactly: (reader: PeekReader) => reader.readExactly(4),
    readExactlyInto: (reader: PeekReader) => reader.readExactlyInto(new Uint8Array(4)),
    require: (reader: PeekReader) => reader.require(4),
    'readFrame, in the length': (reader: PeekReader) => reader.readFrame(),
    'readFrame, in the payload': (reader: PeekReader) =>
      reader.readFrame({ lengthPrefix: 'uint8' }),
    tryReadLine: async (reader: PeekReader) => reader.tryReadLine(),
  };

  it.each(Object.entries(reads))('fails %s once, with what it cut short', async (_name, read) => {
    const reader = captured(['a', 'b', 3, 4, 'cd\n']);
    expect(await lossOf(read(reader))).toEqual(['ab', 7]);
    expect(reader.position).toBe(9);
    expect(await reader.readLine()).toBe('cd');
  });

  it('fails a read that was already waiting', async () => {
    const stream = new CapturedStream();
    const line = lossOf(stream.reader.readLine());
    await stream.push(utf8('ab'));
    stream.pushGap(2);
    expect(await line).toEqual(['ab', 2]);
  });

  it('comes between plain reads, also at the start and the end', async () => {
    const reader = captured([1, 'ab', 2]);
    expect(await lossOf(reader.read())).toEqual(['', 1]);
    expect(textOf(await reader.read())).toBe('ab');
    expect(await lossOf(reader.readByte())).toEqual(['', 2]);
    expect(await reader.read()).toBeNull();
  });

  it('never joins the halves of a code point, or of a CRLF', async () => {
    const runes = captured([Uint8Array.of(0xe2, 0x82), 1, Uint8Array.of(0xac)]);
    await expect(runes.readCodePoint()).rejects.toMatchObject({
      partial: Uint8Array.of(0xe2, 0x82),
    });
    const batches = captured(['a\nb\r', 5, '\nc']).lineBatches();
    expect([(await batches.next()).value, (await batches.next()).value]).toEqual([['a'], ['b']]);
    expect(await lossOf(batches.next())).toEqual(['', 5]);
    expect((await listOf(batches)).flat()).toEqual(['', 'c']);
  });

  it('is reported by a peek, which does not pass it', async () => {
    const reader = captured(['ab', 5, 'cd']);
    expect(await lossOf(reader.peek(3))).toEqual(['ab', 5]);
    expect(await lossOf(reader.startsWith('abc'))).toEqual(['ab', 5]);
    expect(await lossOf(reader.peekCodePoints(3))).toEqual(['ab', 5]);
    expect(await reader.startsWith('axe')).toBe(false);
    expect(await reader.handBack()).toBe(4);
    expect(textOf(await reader.readExactly(2))).toBe('ab');
    expect(await lossOf(reader.read())).toEqual(['', 5]);
    expect(textOf(await collect(reader))).toBe('cd');
  });

  it('counts towards a skip, which may stop inside it', async () => {
    const reader = captured(['ab', 5, 'cd', 10, 'e']);
    await reader.skip(8);
    expect(await reader.readByte()).toBe(0x64);
    await reader.skip(4);
    expect(await lossOf(reader.read())).toEqual(['', 6]);
    expect(reader.position).toBe(19);
  });

  it('is the same to a PeekReader around the reader', async () => {
    const reader = new PeekReader(captured(['ab', 5, 'cd']));
    expect(await lossOf(reader.readLine())).toEqual(['ab', 5]);
    expect(await reader.readLine()).toBe('cd');
  });

  it('is passed over with lossErrors off', async () => {
    expect(await captured(['ab', 5, 'cd'], { lossErrors: false }).readLine()).toBe('abcd');
  });
});

describe('a LostDataError that lasts', () => {
  const wrappers = {
    'a web stream': (reader: PeekReader) => reader.stream(),
    'a Node stream': (reader: PeekReader) => Readable.from(reader, { highWaterMark: 0 }),
    'a generator': async function* (reader: PeekReader) {
      yield* reader;
    },
    'a shared source': (reader: PeekReader) => new SharedSource(reader).reader(),
    'another PeekReader': (reader: PeekReader) => new PeekReader(reader.stream()),
  };

  it.each(Object.entries(wrappers))('is one error, and no gap, from %s', async (_name, wrap) => {
    const reader = new PeekReader(wrap(captured(['abcd', 5, 'efghi'])));
    const error = await rejectionOf(reader.readLine());
    expect(error).toMatchObject({ code: 'ERR_LOST_DATA', lost: 5 });
    expect(textOf(await reader.readExactly(4))).toBe('abcd');
    expect(await rejectionOf(reader.skip(1e6))).toBe(error);
    expect([await rejectionOf(reader.read()), reader.position]).toEqual([error, 4]);
  });

  it('is a gap only once from a hand-written Reader', async () => {
    const error = new LostDataError('gone', { lost: 5 });
    const source = { read: () => Promise.reject(error), close() {}, [Symbol.asyncIterator]() {} };
    const reader = new PeekReader(source as never);
    expect([await rejectionOf(reader.skip(1e6)), reader.position]).toEqual([error, 5]);
  });
});

describe('the producer', () => {
  it('may reuse its array at once', async () => {
    const stream = new CapturedStream();
    const bytes = utf8('ab');
    void stream.push(bytes);
    bytes.fill(0);
    expect(textOf(await stream.reader.read())).toBe('ab');
  });

  it('waits while the consumer is behind, and loses nothing however much it pushes', async () => {
    const stream = new CapturedStream({ highWaterMark: 4, maxBuffered: 6 });
    await stream.push(utf8('1234'));
    const pushing = stream.push(utf8('56789'));
    expect(await isPending(pushing)).toBe(true);
    expect(textOf(await stream.reader.readExactly(9))).toBe('123456789');
    await pushing;
  });

  it('has the excess recorded as lost if it does not wait', async () => {
    const reader = captured(['12345', '678', '9'], { highWaterMark: 4, maxBuffered: 6 });
    expect(await lossOf(reader.readLine())).toEqual(['123456', 3]);
  });

  it('has the excess recorded as lost if it cancels its waits', async () => {
    const stream = new CapturedStream({ highWaterMark: 4, maxBuffered: 6 });
    for (let i = 0; i < 10; i++) await stream.push(utf8('12345'), { timeout: 0 }).catch(() => {});
    stream.end();
    expect(await lossOf(stream.reader.readLine())).toEqual(['123451', 44]);
  });

  it('is told whether a cancelled push was added', async () => {
    const stream = new CapturedStream({ highWaterMark: 0 });
    const early = stream.push(utf8('no'), { signal: AbortSignal.abort() });
    await expect(early).rejects.toMatchObject({ code: 'ERR_ABORTED', bytesWritten: 0 });
    const late = stream.push(utf8('yes'), { timeout: 1 });
    await expect(late).rejects.toMatchObject({ code: 'ERR_TIMEOUT', bytesWritten: 3 });
    stream.end();
    expect(textOf(await collect(stream.reader))).toBe('yes');
  });

  it('is let go when the reader closes, and refused after its own end', async () => {
    const stream = new CapturedStream({ highWaterMark: 0 });
    const pushing = stream.push(utf8('a'));
    await stream.reader.close();
    await Promise.all([pushing, stream.push(utf8('b'))]);
    stream.end();
    await expect(stream.push(utf8('c'))).rejects.toThrow(ClosedError);
    expect(() => stream.pushGap(1)).toThrow(ClosedError);
  });

  it('has bad arguments named', async () => {
    await expect(new CapturedStream().push('a' as never)).rejects.toThrow(/bytes must be/);
    expect(() => new CapturedStream().pushGap(-1)).toThrow(/length must be/);
    expect(() => new CapturedStream({ maxBuffered: NaN })).toThrow(/maxBuffered must be/);
  });
});

describe('a client and server pair', () => {
  const options = { highWaterMark: 2, maxBuffered: 8 };

  it('holds the producer back only until the consumer waits on the other side', async () => {
    const { client, server } = new CapturedConnection(options);
    const early = server.push(utf8('200\n'));
    expect(await isPending(early)).toBe(true);
    const request = client.reader.readLine();
    await early;
    await server.push(utf8('404\n'));
    await client.push(utf8('GET\n'));
    expect(await request).toBe('GET');
    const more = server.push(utf8('500\n'));
    expect(await isPending(more)).toBe(true);
    expect(textOf(await server.reader.readExactly(12))).toBe('200\n404\n500\n');
  });

  it.each([
    ['client', 'server'],
    ['server', 'client'],
  ] as const)(
    'records one loss past the limit, while the %s is awaited',
    async (awaited, other) => {
      const pair = new CapturedConnection(options);
      const line = pair[awaited].reader.readLine();
      for (let i = 0; i < 100; i++) await pair[other].push(utf8('abc'));
      await pair[awaited].push(utf8('\n'));
      expect(await line).toBe('');
      expect(await lossOf(pair[other].reader.readLine())).toEqual(['abcabcab', 292]);
    },
  );
});
