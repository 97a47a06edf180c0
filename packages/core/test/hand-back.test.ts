import { toReader, toWriter } from '@x/core';
import {
  collect,
  listenerCounts,
  rejectionOf,
  ScriptedSink,
  ScriptedSource,
  textOf,
  utf8,
} from '@x/testing';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';

describe('handBack', () => {
  it('returns a Node stream with its unread bytes, and no listener of ours', async () => {
    const stream = new PassThrough();
    const before = listenerCounts(stream);
    const reader = toReader(stream);
    await rejectionOf(reader.read({ timeout: 1 }));
    stream.end('abcd');
    reader.unread((await reader.read({ max: 2 }))!.subarray(1));
    expect(await reader.handBack()).toBe(0);
    expect(listenerCounts(stream)).toEqual(before);
    expect(await text(stream)).toBe('bcd');
  });

  it("lets a Node stream flow into a 'data' listener afterwards", async () => {
    const stream = new PassThrough();
    const reader = toReader(stream);
    const reading = reader.read({ max: 1 });
    stream.end('abc');
    await reading;
    await reader.handBack();
    expect(String(await new Promise((resolve) => stream.on('data', resolve)))).toBe('bc');
  });

  it('unlocks a Web stream, which keeps the chunk that a cancelled read waited for', async () => {
    const source = new ScriptedSource();
    const stream = source.asWebStream();
    const reader = toReader(stream);
    await rejectionOf(reader.read({ timeout: 1 }));
    source.push('abc').end();
    expect(await reader.handBack()).toBe(0);
    expect(await text(stream)).toBe('abc');
  });

  it('counts what a Web stream cannot take back, and keeps it for the next wrapper', async () => {
    const stream = new ScriptedSource().push('abc', 'd').end().asWebStream();
    await toReader(stream).read({ max: 1 });
    expect([await toReader(stream).handBack(), stream.locked]).toEqual([2, false]);
    expect(textOf(await collect(toReader(stream)))).toBe('bcd');
  });

  it('returns sinks open, unlocked and without listeners, and takes them again', async () => {
    const sink = new ScriptedSink();
    const [node, web] = [sink.asNodeStream(), sink.asWebStream()];
    for (const writer of [node, web, node, web].map(toWriter)) {
      await writer.write(utf8('a'));
      await writer.handBack();
      expect([listenerCounts(node), web.locked]).toEqual([{}, false]);
    }
    expect([textOf(sink.bytes), sink.closes]).toEqual(['aaaa', 0]);
  });
});
