import { AbortError, ClosedError, LimitError, SharedSource, TimeoutError } from '@x/peek';
import {
  abortListeners,
  collect,
  digestOf,
  isPending,
  rejectionOf,
  ScriptedSource,
  seededBytes,
  textOf,
  turns,
  utf8,
} from '@x/testing';
import { describe, expect, it } from 'vitest';
import { BLOCK, share, shareText, sourceKinds } from './fixtures.ts';

describe.each(sourceKinds)('a shared %s', (_name, open) => {
  it.each([1, BLOCK, 2 * BLOCK + 1])(
    'gives its size, any range and all of %i bytes',
    async (size) => {
      const bytes = seededBytes(size);
      const shared = await open(bytes);
      expect(await shared.isEmpty()).toBe(false);
      for (const offset of [0, size - 1, size, size + 5, BLOCK - 1]) {
        for (const length of [0, 2, Number.MAX_SAFE_INTEGER]) {
          const expected = bytes.subarray(offset, offset + length);
          expect(digestOf(await shared.readAt(offset, length))).toBe(digestOf(expected));
        }
      }
      expect(await shared.size()).toBe(size);
      expect(digestOf(await shared.readAll({ maxBytes: size }))).toBe(digestOf(bytes));
      await expect(shared.readAll({ maxBytes: size - 1 })).rejects.toThrow(LimitError);
    },
  );

  it('can be told to be empty', async () => {
    const shared = await open(new Uint8Array(0));
    expect([await shared.isEmpty(), await shared.size()]).toEqual([true, 0]);
    expect(await shared.readAll()).toEqual(new Uint8Array(0));
    const readers = [
      shared.reader(),
      shared.reverseReader(),
      shared.textReader(),
      shared.reverseTextReader(),
    ];
    for (const reader of readers) expect(await reader.read()).toBeNull();
  });

  it('refuses every call once closed, also of readers with bytes at hand', async () => {
    const shared = await open(utf8('a\nb\nc\n'));
    const bytewise = [shared.reader(), shared.reverseReader()];
    const linewise = [shared.textReader(), shared.reverseTextReader()];
    const readAll = () => [
      ...bytewise.map((r) => r.readByte()),
      ...linewise.map((r) => r.readLine()),
    ];
    await Promise.all(readAll());
    await Promise.all([shared.close(), shared[Symbol.asyncDispose]()]);
    const errors = await Promise.all(
      [...readAll(), shared.size(), shared.readAt(0, 1)].map(rejectionOf),
    );
    for (const error of errors) expect(error).toBeInstanceOf(ClosedError);
    expect(() => shared.reader()).toThrow(ClosedError);
  });
});

describe('a shared stream', () => {
  it('is read once, and only as far as needed', async () => {
    const source = new ScriptedSource().push('ab', 'cd', 'ef').end();
    const shared = share(source);
    const readers = [shared.reader(), shared.reader()];
    await turns();
    expect(source.taken).toBe(0);
    expect(textOf(await shared.readAt(1, 2))).toBe('bc');
    await turns();
    expect(source.taken).toBe(4);
    expect((await Promise.all(readers.map(collect))).map(textOf)).toEqual(['abcdef', 'abcdef']);
  });

  it('serves a reader of its start while another waits for its end', async () => {
    const source = new ScriptedSource();
    const shared = share(source);
    const last = shared.reverseReader().readByte();
    const first = shared.reader().readByte();
    source.push('a');
    expect(await first).toBe(0x61);
    expect(await isPending(last)).toBe(true);
    source.push('z').end();
    expect(await last).toBe(0x7a);
  });

  it('releases, by their signal, those who wait for the end, and loses nothing', async () => {
    const source = new ScriptedSource().push('ab');
    const shared = share(source);
    const controller = new AbortController();
    const { signal } = controller;
    const reverse = shared.reverseReader();
    const waits = [
      shared.size({ signal }),
      shared.readAll({ signal }),
      shared.textType({ signal }),
      shared.reader().seek(0, { from: 'end', signal }),
      reverse.readLine({ signal }),
    ].map(rejectionOf);
    await turns();
    controller.abort();
    for (const error of await Promise.all(waits)) expect(error).toBeInstanceOf(AbortError);
    source.push('c').end();
    expect(await reverse.readLine()).toBe('abc');
  });

  it('times out although the stream never ends and never waits', async () => {
    const endless = { next: () => ({ value: 'a' }), [Symbol.iterator]: () => endless };
    await expect(share(endless).size({ timeout: 5 })).rejects.toThrow(TimeoutError);
  });

  it.each([
    ['close', ClosedError],
    ['its own signal', AbortError],
  ])('is closed once by %s, which wakes every reader', async (how, type) => {
    const source = new ScriptedSource();
    const controller = new AbortController();
    const shared = new SharedSource(source, { signal: controller.signal });
    const waits = [
      shared.size(),
      shared.reader().read(),
      shared.reverseReader().read(),
      shared.textReader().read(),
    ].map(rejectionOf);
    await turns();
    if (how === 'close') await shared.close();
    else controller.abort();
    for (const error of await Promise.all(waits)) expect(error).toBeInstanceOf(type);
    await expect(shared.size()).rejects.toThrow(type);
    await shared.close();
    expect([source.closes, abortListeners(controller.signal)]).toEqual([1, 0]);
  });

  it('gives every reader the bytes before its error, and then that error', async () => {
    const failure = new Error('reset');
    const shared = share(new ScriptedSource().push('abc').fail(failure));
    expect(await rejectionOf(shared.size())).toBe(failure);
    expect(textOf(await shared.readAt(0, 3))).toBe('abc');
    expect(await rejectionOf(shared.readAt(0, 4))).toBe(failure);
    expect(await rejectionOf(shared.reverseReader().read())).toBe(failure);
  });

  it("may be another source's forward reader", async () => {
    const section = share(shareText('abcdef').reader({ start: 2, limit: 3 }));
    expect(textOf(await section.readAll())).toBe('cde');
  });
});

it('shares a byte array without copying it', async () => {
  const bytes = utf8('abc');
  expect((await share(bytes).readAt(1, 1)).buffer).toBe(bytes.buffer);
  expect((await share(bytes.buffer).readAll()).buffer).toBe(bytes.buffer);
});

it('names a bad argument', async () => {
  expect(() => share('a.txt' as never)).toThrow(/must not be a string/);
  expect(() => share(null as never)).toThrow(/source must be/);
  for (const option of ['signal', 'maxMemoryBytes', 'maxSpillBytes', 'spillDirectory']) {
    expect(() => share([], { [option]: -1 })).toThrow(option);
  }
  await expect(shareText('a').readAt(-1, 1)).rejects.toThrow(/offset/);
  await expect(shareText('a').readAt(0, NaN)).rejects.toThrow(/length/);
  await expect(shareText('a').size({ timeout: -1 })).rejects.toThrow(/timeout/);
});
