import { PeekReader, SharedSource, TimeoutError } from '@x/peek';
import { collect, ScriptedSource, textOf, useFakeClock, utf8 } from '@x/testing';
import { describe, expect, it, vi } from 'vitest';
import { drain, liveReader } from '../helpers.ts';
import { unicodeEncodings } from '../shared-source/encodings.ts';

it.each([
  ['\n', ''],
  ['a\r\n', 'a'],
  ['a\r', 'a'],
  ['\r', ''],
  ['+\n', '+'],
  ['\ufeff\n', ''],
  ['\ufeffa\r', 'a'],
])('gives the line %j while its peer waits for an answer', async (sent, line) => {
  expect(await liveReader([sent]).reader.readLine()).toBe(line);
  expect((await liveReader([sent]).reader.lineBatches().next()).value).toEqual([line]);
  await using shared = new SharedSource(new ScriptedSource().push(sent));
  expect(await shared.textReader().readLine()).toBe(line);
});

describe('an LF that comes after its line was given', () => {
  const nextReads: Record<string, (reader: PeekReader) => Promise<unknown>> = {
    readLine: (reader) => reader.readLine(),
    readLineBytes: async (reader) => textOf(await reader.readLineBytes()),
    readExactly: async (reader) => textOf(await reader.readExactly(1)),
    read: async (reader) => textOf(await reader.read({ max: 1 })),
    peek: async (reader) => textOf(await reader.peek(1)),
  };

  it.each(Object.entries(nextReads))('is hidden from %s', async (_name, read) => {
    for (const rest of [['\nb\n'], ['\n', 'b\n'], ['b\n']]) {
      const { source, reader } = liveReader(['a\r']);
      expect(await reader.readLine()).toBe('a');
      source.push(...rest);
      expect(await read(reader)).toBe('b');
    }
  });

  it('is only one, and counts in the position', async () => {
    const { source, reader } = liveReader(['a\r']);
    await reader.readLine();
    source.push('\n', '\nb').end();
    expect(await drain(() => reader.readLine())).toEqual(['', 'b']);
    expect(reader.position).toBe(5);
  });

  it('is tracked along with its line, and not with the next', async () => {
    for (const expected of ['a\r\nb\n', 'b\n']) {
      const { source, reader } = liveReader(['a\r']);
      reader.track();
      await reader.readLine();
      if (expected === 'b\n') reader.track();
      source.push('\nb\n');
      await reader.readLine();
      expect(textOf(reader.stopTrack())).toBe(expected);
    }
  });

  it('is not mistaken for one that was unread and handed back', async () => {
    const { source, reader } = liveReader(['a\r']);
    await reader.readLine();
    reader.unread(utf8('\nx'));
    await reader.handBack();
    await reader.handBack();
    source.push('\nb').end();
    expect(textOf(await collect(reader))).toBe('\nxb');
  });

  it('stays if the line failed', async () => {
    const { source, reader } = liveReader([Uint8Array.of(0xe9, 0x0d)]);
    await expect(reader.readLine()).rejects.toMatchObject({ code: 'ERR_DECODE' });
    source.push('\n');
    expect(await reader.readExactly(3)).toEqual(Uint8Array.of(0xe9, 0x0d, 0x0a));
  });
});

it('waits for the LF of a peer whose last line ended in CRLF', async () => {
  const { source, reader } = liveReader(['a\r\nb\r']);
  await reader.readLine();
  await expect(reader.readLine({ timeout: 100 })).rejects.toThrow(TimeoutError);
  source.push('\n');
  expect([await reader.readLine(), reader.position]).toEqual(['b', 6]);
});

it('forgets a BOM whose line was never read as text', async () => {
  const { source, reader } = liveReader([Uint8Array.of(0xfe, 0xff, 1)]);
  await expect(reader.readLine({ timeout: 5 })).rejects.toThrow(TimeoutError);
  await reader.skip(3);
  source.push(utf8('ok\n')).end();
  expect(await reader.readLine()).toBe('ok');
});

it.each([0, 1, 10])('gives a line ended by CR to polls with a timeout of %i', async (timeout) => {
  useFakeClock();
  const { reader } = liveReader(['OK\r']);
  let line;
  for (let polls = 0; polls < 50 && line === undefined; polls++) {
    const poll = reader.readLine({ timeout }).catch(() => undefined);
    await vi.advanceTimersByTimeAsync(timeout || 1);
    line = await poll;
  }
  expect(line).toBe('OK');
});

it('gives a line ended by CR to tryReadLine, once the peer has been quiet', async () => {
  useFakeClock();
  const { reader } = liveReader(['OK\r']);
  await reader.peek(3);
  expect(reader.tryReadLine()).toBeUndefined();
  await vi.advanceTimersByTimeAsync(20);
  expect(reader.tryReadLine()).toBe('OK');
});

describe.each(['utf-8-bom', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'] as const)(
  'text in %s',
  (name) => {
    const encode = (text: string) => new Uint8Array(unicodeEncodings[name](text));

    it('loses no part of a unit after a CR to the end, or to handBack', async () => {
      const whole = encode('a\r\n');
      const [start, rest] = [whole.slice(0, -1), whole.slice(encode('a\r').length, -1)];
      for (const handsBack of [false, true]) {
        const { source, reader } = liveReader([start]);
        expect(await reader.readLine()).toBe('a');
        if (handsBack) await reader.handBack();
        source.end();
        expect(await collect(handsBack ? new PeekReader(source) : reader)).toEqual(rest);
      }
    });
  },
);
