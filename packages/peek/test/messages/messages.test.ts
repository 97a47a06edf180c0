import { ByteBuf, CompositeByteBuf } from '@x/bytebuf';
import {
  CapturedStream,
  ClosedError,
  Cursor,
  LimitError,
  LostDataError,
  PeekReader,
  TimeoutError,
  UnexpectedEndError,
} from '@x/peek';
import { chunkings, rejectionOf, socketPair, textOf, turns, utf8 } from '@x/testing';
import { describe, expect, it } from 'vitest';
import { listOf, liveReader, readersOf } from '../helpers.ts';
import { encode, reply } from './resp.ts';

const VALUES = ['OK', -12, null, ['héllo', [7], 'a\r\nb'], ''];
const WIRE = VALUES.map(encode).join('');

describe('messages', () => {
  it('are the same in every chunking, null among them', async () => {
    for (const reader of readersOf(WIRE))
      expect(await listOf(reader.messages(reply))).toEqual(VALUES);
    for (const reader of readersOf(WIRE)) {
      expect((await listOf(reader.messageBatches(reply))).flat()).toEqual(VALUES);
    }
  });

  it('are the same on a ByteBuf, a composite and a Cursor', () => {
    const bytes = utf8(WIRE);
    const composite = new CompositeByteBuf(chunkings['one byte'](bytes));
    for (const input of [ByteBuf.wrap(bytes), composite, new Cursor(bytes)]) {
      expect(VALUES.map(() => reply(input))).toEqual(VALUES);
    }
  });

  it('keep their place on a socket across a timeout', async () => {
    const [client, accepted] = await socketPair();
    const reader = new PeekReader(accepted);
    const message = (input) => [input.readUint8(), input.readString(input.readUint32() - 4)];
    client.write(Buffer.from('5a00000005', 'hex'));
    await reader.peek(5);
    await expect(reader.readMessage(message, { timeout: 5 })).rejects.toThrow(TimeoutError);
    client.end('I');
    expect(await reader.readMessage(message)).toEqual([0x5a, 'I']);
    expect(await reader.readMessage(message)).toBe(null);
  });

  it('can be tried for', async () => {
    const { source, reader } = liveReader([':1\r\n:2']);
    await reader.peek(6);
    expect([reader.tryReadMessage(reply), reader.tryReadMessage(reply)]).toEqual([1, undefined]);
    source.push('3\r\n').end();
    await reader.peek(9);
    expect([reader.tryReadMessage(reply), reader.tryReadMessage(reply)]).toEqual([23, null]);
  });

  it('mix with other reads, tracking and other decoders', async () => {
    for (const reader of readersOf('+a\r\nline\n:5\r\nxy')) {
      const messages = reader.messages(reply);
      expect((await messages.next()).value).toBe('a');
      expect(await reader.readLine()).toBe('line');
      reader.track();
      expect((await messages.next()).value).toBe(5);
      expect(textOf(reader.stopTrack())).toBe(':5\r\n');
      expect(await reader.readMessage((input) => input.skip(1))).toBe(undefined);
      expect([textOf(await reader.read()), reader.position]).toEqual(['y', 15]);
    }
  });

  it('do not wait for what another decoder, or other bytes, needed', async () => {
    const { reader } = liveReader(['$100\r\nabc']);
    await expect(reader.readMessage(reply, { timeout: 2 })).rejects.toThrow(TimeoutError);
    expect(await reader.readMessage((input) => input.readLine())).toBe('$100');
    reader.unread(utf8('$100\r\n'));
    await expect(reader.readMessage(reply, { timeout: 2 })).rejects.toThrow(TimeoutError);
    await reader.skip(6);
    reader.unread(utf8('+new\r\n'));
    expect(await reader.readMessage(reply)).toBe('new');
  });

  it('come in batches of a bounded size', async () => {
    const batches = await listOf(
      new PeekReader(utf8(':1\r\n'.repeat(10_000))).messageBatches(reply),
    );
    expect(batches.map(({ length }) => length)).toEqual([4096, 4096, 1808]);
  });

  it('close the reader when a loop is left, unless told not to', async () => {
    const reader = new PeekReader(utf8(WIRE));
    for await (const _ of reader.messages(reply, { preventCancel: true })) break;
    for await (const _ of reader.messageBatches(reply)) break;
    await expect(reader.readMessage(reply)).rejects.toThrow(ClosedError);
    expect(() => reader.tryReadMessage(reply)).toThrow(ClosedError);
  });
});

describe('a read that makes do with fewer bytes', () => {
  it.each([
    ['readDecimal', (input) => input.readDecimal(), '12345', [12_345]],
    ['readUpTo', (input) => textOf(input.readUpTo(3)), 'abcde', ['abc', 'de']],
    ['readUpTo the end', (input) => textOf(input.readUpTo(Infinity)), 'abcde', ['abcde']],
    ['readInto', (input) => input.readInto(new Uint8Array(4)), 'abcde', [4, 1]],
  ])('does so only at the end: %s', async (_, decode, wire, expected) => {
    for (const reader of readersOf(wire))
      expect(await listOf(reader.messages(decode))).toEqual(expected);
  });
});

describe('an end or failure inside a message', () => {
  it('is UnexpectedEndError, and the bytes remain', async () => {
    for (const reader of readersOf('+a\r\n$5\r\nab')) {
      expect(await reader.readMessage(reply)).toBe('a');
      for (const _ of [1, 2]) {
        const error = await rejectionOf(reader.readMessage(reply));
        expect(error).toBeInstanceOf(UnexpectedEndError);
        expect(error).toMatchObject({ expected: 9, available: 6 });
        expect(error.message).toContain('offset 4');
      }
      expect(textOf(await reader.readExactly(6))).toBe('$5\r\nab');
    }
  });

  it("is the source's own error, after the whole messages", async () => {
    const failure = new Error('broken');
    const { source, reader } = liveReader([':1\r', '\n:2\r\n:3']);
    source.fail(failure);
    expect([await reader.readMessage(reply), await reader.readMessage(reply)]).toEqual([1, 2]);
    await expect(reader.readMessage(reply)).rejects.toBe(failure);
    expect(textOf(await reader.readExactly(2))).toBe(':3');
  });

  it('is LostDataError at a gap, after which reading goes on', async () => {
    const stream = new CapturedStream();
    await stream.push(utf8('+cut'));
    stream.pushGap(3);
    await stream.push(utf8('+whole\r\n'));
    const error = await rejectionOf(stream.reader.readMessage(reply));
    expect(error).toBeInstanceOf(LostDataError);
    expect([textOf(error.partial), await stream.reader.readMessage(reply)]).toEqual([
      '+cut',
      'whole',
    ]);
  });
});

describe('a decoder', () => {
  it('has its error passed on after the messages before it, and nothing consumed', async () => {
    for (const reader of readersOf(':1\r\n:2\r\n*1\r\n?')) {
      const seen: unknown[] = [];
      const loop = async () => {
        for await (const batch of reader.messageBatches(reply)) seen.push(...batch);
      };
      await expect(loop()).rejects.toThrow(SyntaxError);
      expect([seen, reader.position]).toEqual([[1, 2], 8]);
    }
  });

  it('is not waited for when it runs short of a buffer of its own', async () => {
    const { reader } = liveReader(['ab']);
    const decode = (input) => new Cursor(input.readView(2)).readUint32();
    await expect(reader.readMessage(decode)).rejects.toMatchObject({ expected: 4, available: 2 });
  });

  it.each([
    ['gives a default', () => 'default'],
    ['throws its own error', () => JSON.parse('{')],
    ['reads something else', (input) => input.readBytes(1e9)],
  ])('runs again if it catches the shortage and %s', async (_, recover) => {
    const decode = (input) => {
      try {
        return reply(input);
      } catch {
        return recover(input);
      }
    };
    for (const reader of readersOf(WIRE))
      expect(await listOf(reader.messages(decode))).toEqual(VALUES);
  });

  it('must consume something', async () => {
    const reader = new PeekReader(utf8('ab'));
    const decode = (input) => input.lookAhead((ahead) => ahead.readUint8());
    await expect(listOf(reader.messages(decode))).rejects.toThrow(/consumed no bytes/);
    await expect(listOf(reader.messageBatches(() => 1))).rejects.toThrow(TypeError);
  });

  it.each([
    ['is async', async (input) => (await Promise.resolve(), input.readUint8())],
    ['returns a promise', (input) => Promise.resolve(input.readUint8())],
    ['runs short in a promise', (input) => new Promise((resolve) => resolve(input.readUint32()))],
  ])('is refused if it %s', async (_, decode) => {
    const { reader } = liveReader(['ab']);
    await expect(reader.readMessage(decode)).rejects.toThrow(/synchronous/);
    await turns();
    expect(reader.position).toBe(0);
  });

  it.each([
    ['tryPeek', (reader) => reader.tryPeek(4)],
    ['tryRead', (reader) => reader.tryRead()],
    ['tryReadMessage', (reader) => reader.tryReadMessage((input) => input.readUint16())],
    ['unread', (reader) => reader.unread(utf8('x'))],
  ])("is refused, with nothing lost, if it calls the reader's %s", async (_, call) => {
    const reader = new PeekReader(['abc', 'defgh']);
    await reader.readByte();
    const decode = (input) => [input.readUint8(), call(reader)];
    await expect(reader.readMessage(decode)).rejects.toThrow('not from the reader');
    expect([reader.position, await reader.readLine()]).toEqual([1, 'bcdefgh']);
  });

  it('cannot start a read that would come before its message', async () => {
    const reader = new PeekReader(['abc', 'defgh']);
    await reader.readByte();
    const decode = (input) => [input.readUint8(), rejectionOf(reader.readExactly(4))];
    const [, refusal] = (await reader.readMessage(decode))!;
    expect(String(await refusal)).toContain('not from the reader');
    expect(await reader.readLine()).toBe('cdefgh');
  });

  it('can ask the reader for its offset', async () => {
    for (const reader of readersOf('abcd')) {
      const decode = (input) => (input.skip(2), reader.position);
      expect(await listOf(reader.messages(decode))).toEqual([2, 4]);
    }
  });

  it('leaves no mark on the shortage that other decoders will catch', async () => {
    const seen = new Set();
    const decode = (input) => {
      try {
        return reply(input);
      } catch (error) {
        seen.add(error.message);
        error.message = `In a reply: ${error.message}`;
        throw error;
      }
    };
    expect(await new PeekReader(['+', 'O', 'K', '\r\n']).readMessage(decode)).toBe('OK');
    expect(await new PeekReader(['+', 'OK\r\n']).readMessage(decode)).toBe('OK');
    expect(seen.size).toBe(1);
  });

  it('must be a function, with valid options', async () => {
    const reader = new PeekReader([]);
    await expect(reader.readMessage(undefined)).rejects.toThrow(/decode must be a function/);
    expect(() => reader.messages(reply, { maxMessageLength: -1 })).toThrow(/maxMessageLength/);
    expect(() => new PeekReader([], { copyStrings: 1 })).toThrow(/copyStrings/);
  });

  it('leaves the reads that `require` lends as they were', async () => {
    const { reader } = liveReader([':1\r\n:']);
    await reader.readMessage(reply);
    expect(reader.tryReadMessage(reply)).toBe(undefined);
    const lent = await reader.require(1);
    expect(() => lent.readUint16()).toThrow('needs 2 bytes, but only 1 are left');
  });
});

describe('maxMessageLength', () => {
  it('is 64 MiB, and refuses a declared length before its bytes come', async () => {
    const { reader } = liveReader([`$${2 ** 26}\r\n`]);
    const error = await rejectionOf(reader.readMessage(reply));
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit: 2 ** 26, option: 'maxMessageLength' });
    expect(reader.position).toBe(0);
  });

  it.each([
    ['a line', '+abcdefg\r\n', reply],
    ['small fields', '*1\r\n:123\r\n', reply],
    ['all that is left', '0123456789', (input) => input.readUpTo(Infinity)],
  ])('is exact for %s in every chunking, and can be raised', async (_, wire, decode) => {
    for (const reader of readersOf(wire, { maxMessageLength: 9 })) {
      await expect(reader.readMessage(decode)).rejects.toThrow(LimitError);
      await reader.readMessage(decode, { maxMessageLength: 10 });
      expect(reader.position).toBe(10);
    }
  });

  it('stops a message that never ends', async () => {
    let sent = 0;
    function* endless() {
      yield '*999999999\r\n';
      for (; ; sent += 400) yield ':1\r\n'.repeat(100);
    }
    const reader = new PeekReader(endless(), { maxMessageLength: 50_000 });
    await expect(reader.readMessage(reply)).rejects.toThrow(LimitError);
    expect(sent).toBeLessThanOrEqual(50_000);
  });
});

it.each([
  [{}, true],
  [{ copyStrings: true }, false],
  [{ copyLines: true }, false],
])('keeps at most 4 KiB alive for a string, with %o', async (options, pins) => {
  const heap = () => (globalThis.gc!(), process.memoryUsage().heapUsed);
  const reader = new PeekReader(utf8(`+${'x'.repeat(197)}\r\n`.repeat(60_000)), options);
  const kept: unknown[] = [];
  const before = heap();
  for await (const batch of reader.messageBatches(reply)) kept.push(batch[0]);
  const each = (heap() - before) / kept.length;
  expect(each).toBeLessThan(6_000);
  expect(each > 3_000).toBe(pins);
});
