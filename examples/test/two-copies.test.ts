import { RingBuffer } from '@x/bytebuf';
import * as core from '@x/core';
import { copy, readAll, watchdogWriter } from '@x/ctxio';
import { LostDataError } from '@x/peek';
import { rejectionOf, textOf, utf8 } from '@x/testing';
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';

// Tests run on the sources, so the build is a second copy.
const require = createRequire(import.meta.url);
const other = { ...require('@x/core'), ...require('@x/bytebuf'), ...require('@x/peek') };

describe('two copies of the packages', () => {
  it("know each other's errors, and tell their classes apart", () => {
    const classes = Object.entries({ ...core, LostDataError }).filter(([name]) =>
      /.Error$/.test(name),
    );
    for (const [name, ours] of classes.filter(([each]) => each !== 'IoError')) {
      const error = new other[name]('message', {});
      expect(other[name]).not.toBe(ours);
      const matches = classes.filter(([, type]) => error instanceof type).map(([each]) => each);
      expect(matches.toSorted()).toEqual([name, 'IoError'].toSorted());
    }
  });

  it("take neither a look-alike for ours, nor ours for a user's subclass", () => {
    class Mine extends core.TimeoutError {}
    const alike = Object.assign(new Error(), { name: 'TimeoutError', code: 'ERR_TIMEOUT' });
    expect([alike, null, 'a'].filter((value) => value instanceof core.TimeoutError)).toEqual([]);
    expect([
      new core.TimeoutError() instanceof Mine,
      new Mine() instanceof other.TimeoutError,
    ]).toEqual([false, true]);
  });

  it("resume a copy into the other's ring at the next byte", async () => {
    expect(other.RingBuffer).not.toBe(RingBuffer);
    const [ring, source] = [new other.RingBuffer(4), core.fromText('abcdefgh')];
    const options = { timeout: 5, preventAbort: true, preventCancel: true };
    expect(await rejectionOf(copy(source, ring.writer, options))).toBeInstanceOf(core.TimeoutError);
    const [bytes] = await Promise.all([readAll(ring.reader), copy(source, ring.writer)]);
    expect(textOf(bytes)).toBe('abcdefgh');
  });

  it("find each other's unread bytes, and hand back through each other", async () => {
    const stream = new PassThrough();
    stream.write('one\ntwo');
    other.toReader(stream).unread(utf8('>'));
    expect(textOf(await core.toReader(stream).read())).toBe('>');
    const reader = new other.PeekReader(stream);
    await reader.readLine();
    await core.toReader(reader).handBack();
    expect(await text(stream.end())).toBe('two');
  });

  it("leave a sink's own error unchanged", async () => {
    const [sink, failure] = [new PassThrough(), new core.TimeoutError()];
    const writer = other.toWriter(sink);
    sink.destroy(failure);
    expect(await rejectionOf(copy(['a'], writer))).toBe(failure);
    expect(failure.bytesWritten).toBeUndefined();
  });

  it("push back each other's watchdog", async () => {
    using dog = new other.Watchdog(60_000);
    dog.stop();
    await watchdogWriter(dog).write(utf8('a'));
    expect(dog.remaining).toBeLessThan(Infinity);
  });
});
