import { toReader } from '@x/core';
import { AbortError, ClosedError, PeekReader, TimeoutError, type WaitOptions } from '@x/peek';
import {
  collect,
  readerConformance,
  rejectionOf,
  ScriptedSource,
  socketPair,
  textOf,
  turns,
  utf8,
} from '@x/testing';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { liveReader } from '../helpers.ts';

const wrap = (source: ConstructorParameters<typeof PeekReader>[0]) => new PeekReader(source);
readerConformance('a PeekReader', { wrap });
readerConformance('a PeekReader of a Node stream', { over: (s) => s.asNodeStream(), wrap });
readerConformance('a PeekReader of a Web stream', { over: (s) => s.asWebStream(), wrap });

/** Calls that `START` is too little for. */
const START = '\0\0\0\x09ab';
const calls: Record<string, (reader: PeekReader, options?: WaitOptions) => Promise<unknown>> = {
  peek: (reader, options) => reader.peek(9, options),
  startsWith: (reader, options) => reader.startsWith(`${START}c`, options),
  matchPrefix: (reader, options) => reader.matchPrefix([`${START}c`, '\0'], options),
  require: (reader, options) => reader.require(9, options),
  readExactly: (reader, options) => reader.readExactly(9, options),
  readExactlyInto: (reader, options) => reader.readExactlyInto(new Uint8Array(9), options),
  readUntil: (reader, options) => reader.readUntil('bc', options),
  readLineBytes: (reader, options) => reader.readLineBytes(options),
  readLine: (reader, options) => reader.readLine(options),
  lines: async (reader, options) => reader.lines(options).next(),
  lineBatches: async (reader, options) => reader.lineBatches(options).next(),
  readFrame: (reader, options) => reader.readFrame(options),
  frames: async (reader, options) => reader.frames(options).next(),
  peekCodePoints: (reader, options) => reader.peekCodePoints(9, options),
};

describe.each(Object.entries(calls))('%s, halfway through', (_name, call) => {
  it('loses nothing to a timeout or an abort', async () => {
    const { source, reader } = liveReader([START.slice(0, 3), START.slice(3)]);
    await expect(call(reader, { timeout: 2 })).rejects.toThrow(TimeoutError);
    const controller = new AbortController();
    const waiting = rejectionOf(call(reader, { signal: controller.signal }));
    controller.abort();
    expect(await waiting).toBeInstanceOf(AbortError);
    source.push('cd').end();
    expect(textOf(await collect(reader))).toBe(`${START}cd`);
  });

  it("gives the source's error, and leaves the bytes before it", async () => {
    const { source, reader } = liveReader([START]);
    const failure = new Error('reset');
    source.fail(failure);
    expect(await rejectionOf(call(reader))).toBe(failure);
    expect(textOf(await reader.read())).toBe(START);
    expect(await rejectionOf(reader.read())).toBe(failure);
  });

  it('is woken by close, and refused after it', async () => {
    const { reader } = liveReader([START]);
    const waiting = rejectionOf(call(reader));
    await turns();
    await reader.close();
    expect(await waiting).toBeInstanceOf(ClosedError);
    await expect(call(reader)).rejects.toThrow(ClosedError);
  });

  it('refuses a signal in place of the options', async () => {
    const { signal } = new AbortController();
    await expect(call(liveReader().reader, signal as never)).rejects.toThrow(/options must be/);
  });
});

describe('overlapping calls', () => {
  it('are served in order, whatever their kinds', async () => {
    const { source, reader } = liveReader();
    const results = Promise.all([
      reader.readLine(),
      reader.peek(2).then(textOf),
      reader.skip(1),
      reader.readExactly(2).then(textOf),
      reader.readByte(),
    ]);
    for (const letter of 'ab\ncdef') source.push(letter);
    expect(await results).toEqual(['ab', 'cd', undefined, 'de', 0x66]);
  });

  it('are not overtaken by a try-variant', async () => {
    const { source, reader } = liveReader(['a\n']);
    await reader.peek(2);
    const waiting = reader.readExactly(3);
    expect(reader.tryReadLineBytes()).toBeUndefined();
    expect(reader.tryReadByte()).toBeUndefined();
    source.push('b');
    expect(textOf(await waiting)).toBe('a\nb');
  });

  it('see bytes that are unread while they wait', async () => {
    const { source, reader } = liveReader(['cd']);
    const line = reader.readLine();
    await turns();
    reader.unread(utf8('a\nb'));
    source.push('e\n');
    expect([await line, await reader.readLine()]).toEqual(['a', 'bcde']);
  });
});

describe('handing the rest on', () => {
  it('as a stream includes the peeked bytes', async () => {
    const reader = new PeekReader(['ab', 'cd', 'ef']);
    await reader.skip(1);
    await reader.peek(2);
    expect(await new Response(reader.stream()).text()).toBe('bcdef');
  });

  it('puts the look-ahead back into a socket', async () => {
    const [client, accepted] = await socketPair();
    const reader = new PeekReader(accepted);
    client.write('HELLO\r\nre');
    expect(await reader.readLine()).toBe('HELLO');
    client.end('st of it');
    await reader.peek(4);
    expect(await reader.handBack()).toBe(0);
    expect(await text(accepted)).toBe('rest of it');
  });

  it('leaves the look-ahead for the next wrapper of an iterator, and can go on itself', async () => {
    const source = new ScriptedSource().push('ab', 'cd', 'ef').end();
    const reader = new PeekReader(source);
    await reader.peek(3);
    expect(await reader.handBack()).toBe(4);
    expect(textOf(await toReader(source).read({ max: 1 }))).toBe('a');
    expect(textOf(await collect(reader))).toBe('bcdef');
  });
});

it('leaves the source alone if an option is bad', () => {
  const stream = new ScriptedSource().asNodeStream().resume();
  expect(() => new PeekReader(stream, { maxLookAhead: -1 })).toThrow(/maxLookAhead/);
  expect(() => new PeekReader(stream, { maxLineLength: NaN })).toThrow(/maxLineLength/);
  expect(() => new PeekReader(stream, { maxFrameLength: 0.5 })).toThrow(/maxFrameLength/);
  expect(() => new PeekReader(stream, { skipLongLines: 1 as never })).toThrow(/skipLongLines/);
  expect(() => new PeekReader(stream, { encoding: 'klingon' })).toThrow(/encoding.*klingon/);
  expect(() => new PeekReader(stream, { lengthPrefix: 'toString' as never })).toThrow(/one of/);
  expect(stream.readableFlowing).toBe(true);
});
