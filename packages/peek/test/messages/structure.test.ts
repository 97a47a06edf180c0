import { BitReader, ByteBuf, CompositeByteBuf } from '@x/bytebuf';
import { Cursor, DecodeError, LimitError, PeekReader, UnexpectedEndError } from '@x/peek';
import { checkDecoder } from '@x/peek/testing';
import { chunkings, rejectionOf, utf8 } from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { liveReader } from '../helpers.ts';

const buffers = Object.entries({
  Cursor: (bytes) => new Cursor(bytes),
  ByteBuf: (bytes) => ByteBuf.from(bytes),
  'composite of single bytes': (bytes) => new CompositeByteBuf(chunkings['one byte'](bytes)),
  'composite of one part': (bytes) => new CompositeByteBuf([bytes]),
});
const runners = [
  ...buffers.map(([name, make]) => [name, async (bytes, decode) => decode(make(bytes))]),
  ['stream', (bytes, decode) => new PeekReader(chunkings['one byte'](bytes)).peekMessage(decode)],
];
const byte = (input) => input.readString(1);

describe.each(runners)('on a %s', (_name, runOn) => {
  const run = (text, decode) => runOn(utf8(text), decode);

  it('within shows only its bytes, and skips what is left of them', async () => {
    const decode = (input) => [
      byte(input),
      input.within(3, (body) => [body.offset, body.readableBytes, byte(body)]),
      input.offset,
      input.within(2, (body) => body.readDecimal()),
      input.within(1, (body) => body.readUpTo(9).length),
      input.within(0, (body) => body.readableBytes),
      byte(input),
    ];
    expect(await run('abcd1234', decode)).toEqual(['a', [1, 3, 'b'], 4, 12, 1, 0, '4']);
  });

  it.each(
    Object.entries({
      readUint32: (body) => body.readUint32(),
      readVarUint: (body) => body.readVarUint(),
      readCodePoint: (body) => body.readCodePoint(),
      readLine: (body) => body.readLine(),
      readCString: (body) => body.readCString(),
      readUntil: (body) => body.readUntil(Uint8Array.of(0x82, 0x2c)),
      readString: (body) => body.readString(3),
      readPrefixedString: (body) => body.readPrefixedString('uint8'),
      skip: (body) => body.skip(3),
      readBits: (body) => new BitReader(body).readBits(17),
      'a longer within': (body) => body.within(3, byte),
      'a negative length': (body) => body.within(-1, byte),
      'a jump past the end': (body) => body.at(4, byte),
      'a jump before the start': (body) => body.at(-1, byte),
    }),
  )('%s that leaves a within is a DecodeError, and consumes nothing', async (_read, read) => {
    const bytes = Uint8Array.of(1, 0xe2, 0x82, 0x2c, 10, 0, ...new Uint8Array(300));
    const [error, offset] = await runOn(bytes, (input) => {
      input.skip(1);
      input.lookAhead((ahead) => ahead.skip(300));
      try {
        return [input.within(2, read)];
      } catch (caught) {
        return [caught, input.offset];
      }
    });
    expect(error).toBeInstanceOf(DecodeError);
    expect([error.offset, offset]).toEqual([1, 1]);
  });

  it('a within or a jump past the end of the input is an early end', async () => {
    await expect(run('abc', (input) => input.within(4, byte))).rejects.toThrow(UnexpectedEndError);
    await expect(run('abc', (input) => input.at(3, byte))).rejects.toThrow(UnexpectedEndError);
    await expect(run('abc', (input) => input.at(9, byte))).rejects.toThrow(UnexpectedEndError);
  });

  it('at reads behind and ahead, up to the end of the outermost within', async () => {
    const inner = (body) => [body.at(0, byte), body.at(3, byte), body.readableBytes, byte(body)];
    const decode = (input) => [
      byte(input),
      input.at(4, (there) => [there.offset, byte(there)]),
      input.within(3, (outer) => outer.within(1, inner)),
    ];
    expect(await run('abcde', decode)).toEqual(['a', [4, 'e'], ['a', 'd', 1, 'b']]);
    const beyond = (input) =>
      input.within(3, (outer) => outer.within(1, (body) => body.at(3, byte)));
    await expect(run('abcde', beyond)).rejects.toThrow(DecodeError);
  });

  it('a loop of pointers, or nesting without end, is a DecodeError', async () => {
    const follow = (input) => input.at(input.readUint8(), follow);
    await expect(run('\x01\x00', follow)).rejects.toThrow(/loop of pointers/);
    const nest = (input) => input.within(1, nest);
    await expect(run('a', nest)).rejects.toThrow(DecodeError);
  });

  it('a bad argument is named', async () => {
    await expect(run('ab', (input) => input.within(0.5, byte))).rejects.toThrow(/length must be/);
    await expect(run('ab', (input) => input.at('1', byte))).rejects.toThrow(/offset must be/);
    await expect(run('ab', (input) => input.within(1))).rejects.toThrow(/read must be/);
  });
});

it('gives the same on every kind of input, whatever the bytes say to do', async () => {
  /** Each byte is an instruction. At most 40 are followed, as jumps may go round. */
  const decode = (input) => {
    let budget = 40;
    const step = (from) => {
      const code = from.readUint8();
      const number = code >> 2;
      if (budget-- <= 0 || code % 4 === 0) return from.offset;
      if (code % 4 === 1) return [from.within(number, step), step(from)];
      return code % 4 === 2 ? [from.at(number, step), step(from)] : from.readCString('hex');
    };
    return step(input);
  };
  const property = fc.asyncProperty(fc.uint8Array({ max: 40, minLength: 6 }), async (bytes) => {
    const outcomes = await Promise.all(
      runners.map(([, run]) => run(bytes, decode).catch(({ name, offset }) => ({ name, offset }))),
    );
    expect(outcomes).toEqual(runners.map(() => outcomes[0]));
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

describe('in a stream', () => {
  const record = (input) => input.within(input.readUint8(), (body) => body.readCString());

  it('offsets count from each message, and from each require', async () => {
    const decode = (input) => [input.readLine(), input.offset, input.at(0, byte)];
    expect(await checkDecoder(decode, utf8('ab\nc\n'))).toEqual([
      ['ab', 3, 'a'],
      ['c', 2, 'c'],
    ]);
    const reader = new PeekReader(['abc']);
    await reader.skip(1);
    expect((await reader.require(2)).at(1, byte)).toBe('c');
  });

  it('a malformed message fails at once, with its offset in the stream, and stays', async () => {
    const { reader } = liveReader(['\x02a\0', '\x02bc']);
    expect(await reader.readMessage(record)).toBe('a');
    const error = await rejectionOf(reader.readMessage(record));
    expect(error).toMatchObject({ name: 'DecodeError', offset: 4 });
    expect([reader.position, await reader.readByte()]).toEqual([3, 2]);
  });

  it('a huge length or offset meets maxMessageLength without waiting', async () => {
    const { reader } = liveReader(['a']);
    await expect(reader.readMessage((input) => input.within(2 ** 60, byte))).rejects.toThrow(
      LimitError,
    );
    await expect(reader.readMessage((input) => input.at(2 ** 32, byte))).rejects.toThrow(
      LimitError,
    );
  });
});

it.each(buffers.slice(1))(
  'a %s cannot be resized inside within, and can be after',
  (_name, make) => {
    const buf = make(utf8('abcd')).grow(64);
    for (const change of [
      () => buf.writeUint8(0),
      () => buf.writeString('x'),
      () => buf.compact(),
      () => buf.clear(),
      () => buf.truncate(0),
      () => (buf.writerIndex = 1),
    ]) {
      expect(() => buf.within(2, change)).toThrow(/read must not resize/);
    }
    expect(buf.writeString('e').toString()).toBe('abcde');
  },
);

it('a Cursor seeks and searches', () => {
  const cursor = new Cursor(utf8('abcabc'));
  cursor.seek(1);
  expect([cursor.indexOf('ab'), cursor.indexOf(0x61, 0), cursor.indexOf('ab', 4)]).toEqual([
    3, 0, -1,
  ]);
  expect([cursor.lastIndexOf('bc'), cursor.lastIndexOf('bc', 3), cursor.lastIndexOf('x')]).toEqual([
    4, 1, -1,
  ]);
  expect(() => cursor.seek(7)).toThrow(/position must be an integer from 0 to 6/);
  expect(byte(cursor)).toBe('b');
});
