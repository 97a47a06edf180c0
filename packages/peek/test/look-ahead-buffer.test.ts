import { toReader } from '@x/core';
import { ClosedError, LookAheadBuffer, TimeoutError } from '@x/peek';
import { chunkings, collect, rejectionOf, ScriptedSource, textOf, turns, utf8 } from '@x/testing';
import { Readable } from 'node:stream';
import { expect, it } from 'vitest';

it.each(Object.entries(chunkings))('slides over a source in %s chunks', async (_name, chunk) => {
  const window = new LookAheadBuffer(chunk(utf8('abcdefgh')), 3);
  const seen: unknown[] = [];
  while ((await window.peekAll()).length > 0) {
    seen.push(textOf(window.buffered));
    window.consume(Math.min(2, window.bufferedBytes));
  }
  expect(seen).toEqual(['abc', 'cde', 'efg', 'gh']);
  expect(window.array).toHaveLength(3);
});

it('never takes more from a stream than fits', async () => {
  const stream = new Readable({ read() {} });
  stream.push('abcdefghij');
  const window = new LookAheadBuffer(stream, 4);
  expect(textOf(await window.peek(1))).toBe('a');
  expect([window.bufferedBytes, stream.readableLength]).toEqual([4, 6]);
  window.consume(1);
  expect(textOf(await window.peekAll())).toBe('bcde');
  window.consumeAll();
  expect([window.bufferedBytes, String(stream.read())]).toEqual([0, 'fghij']);
});

it("works in the caller's own array, and nowhere around it", async () => {
  const memory = utf8('-----');
  const array = memory.subarray(1, 4);
  const window = new LookAheadBuffer(['abcdef'], array);
  expect(textOf(await window.peekAll())).toBe('abc');
  expect(window.array).toBe(array);
  expect(textOf(memory)).toBe('-abc-');
});

it('waits for no more than was asked, and loses nothing when cancelled', async () => {
  const source = new ScriptedSource().push('ab');
  const window = new LookAheadBuffer(source, 4);
  expect(textOf(await window.peek(2))).toBe('ab');
  await expect(window.peekAll({ timeout: 2 })).rejects.toThrow(TimeoutError);
  const waiting = window.peekAll();
  window.consume(1);
  source.push('cdef');
  expect(textOf(await waiting)).toBe('bcde');
});

it("keeps its bytes after the source's error", async () => {
  const window = new LookAheadBuffer(new ScriptedSource().push('ab').fail(new Error('reset')), 4);
  await expect(window.peekAll()).rejects.toThrow('reset');
  expect(textOf(await window.peek(2))).toBe('ab');
});

it('hands back a copy of its bytes, also from a Buffer', async () => {
  const source = new ScriptedSource().push('abcdef').end();
  const window = new LookAheadBuffer(source, Buffer.alloc(4));
  await window.peekAll();
  window.consume(1);
  await window.handBack();
  window.array.fill(0);
  expect(textOf(await collect(toReader(source)))).toBe('bcdef');
});

it('closes its source once, and wakes a waiting peek', async () => {
  const source = new ScriptedSource();
  const window = new LookAheadBuffer(source, 4);
  const waiting = rejectionOf(window.peek(1));
  await turns();
  await Promise.all([window.close(), window[Symbol.asyncDispose]()]);
  expect(await waiting).toBeInstanceOf(ClosedError);
  expect(() => window.consumeAll()).toThrow(ClosedError);
  expect(source.closes).toBe(1);
});

it('refuses sizes that it cannot serve', async () => {
  expect(() => new LookAheadBuffer([], 0)).toThrow(/size must be/);
  expect(() => new LookAheadBuffer([], new Uint8Array(0))).toThrow(/length must be/);
  const window = new LookAheadBuffer(['ab'], 4);
  await expect(window.peek(5)).rejects.toThrow(/from 0 to 4/);
  await window.peekAll();
  expect(() => window.consume(3)).toThrow(/from 0 to 2/);
});
