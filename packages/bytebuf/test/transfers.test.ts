import {
  AbortError,
  ByteBuf,
  ClosedError,
  CompositeByteBuf,
  LimitError,
  TimeoutError,
} from '@x/bytebuf';
import { toReader } from '@x/core';
import {
  abortListeners,
  chunkings,
  collect,
  cut,
  digestOf,
  finishedReaderConformance,
  joined,
  listenerCounts,
  rejectionOf,
  ScriptedSink,
  ScriptedSource,
  seededBytes,
  socketPair,
  textOf,
  until,
  utf8,
} from '@x/testing';
import { Readable, Writable } from 'node:stream';
import { describe, expect, it } from 'vitest';

finishedReaderConformance('a ByteBuf', {
  open: (chunks) => toReader(ByteBuf.from(joined(chunks))),
});
finishedReaderConformance('a CompositeByteBuf', {
  open: (chunks) => toReader(new CompositeByteBuf(chunks)),
});

it('is consumed as a source, and stays open', async () => {
  const buf = ByteBuf.from('abc');
  for await (const chunk of buf) {
    buf.clear().writeString('def');
    expect(textOf(chunk)).toBe('abc');
    break;
  }
  expect([textOf(await collect(buf)), buf.readableBytes]).toEqual(['def', 0]);
});

describe('a Reader of a buffer', () => {
  it('takes only what is asked for, and unreads into the buffer', async () => {
    const buf = ByteBuf.from('abcdef');
    const chunk = await toReader(buf).read({ max: 4 });
    expect([textOf(chunk), buf.toString()]).toEqual(['abcd', 'ef']);
    toReader(buf).unread(chunk.subarray(1));
    expect(buf.toString()).toBe('bcdef');
  });

  it('keeps unread bytes that the buffer does not have, for the next drain', async () => {
    const [buf, sink] = [ByteBuf.from('abcd'), new ByteBuf()];
    const chunk = await toReader(buf).read({ max: 2 });
    buf.compact();
    toReader(buf).unread(chunk);
    await toReader(buf)
      .read({ max: 3 })
      .then((again) => toReader(buf).unread(again));
    toReader(buf).unread(utf8('>'));
    await buf.drainTo(sink);
    expect(sink.toString()).toBe('>abcd');
  });

  it('is not ended by a drain, and is replaced once it has ended', async () => {
    const buf = ByteBuf.from('ab');
    const reader = toReader(buf);
    await buf.drainTo(new ByteBuf());
    buf.writeString('cd');
    expect(textOf(await collect(reader))).toBe('cd');
    buf.writeString('ef');
    expect(textOf(await toReader(buf).read())).toBe('ef');
  });

  it('loses nothing of a cancelled drain that was compacted meanwhile', async () => {
    const bytes = seededBytes(300_000);
    const sink = new ScriptedSink().stall();
    const stream = sink.asNodeStream();
    const buf = ByteBuf.from(bytes);
    const controller = new AbortController();
    const draining = rejectionOf(buf.drainTo(stream, controller));
    await until(() => buf.readerIndex > 0);
    buf.compact();
    controller.abort();
    const { bytesWritten } = await draining;
    expect(digestOf(buf.toBytes())).toBe(digestOf(bytes.subarray(bytesWritten)));
  });
});

describe('fillFrom', () => {
  it('appends any source', async () => {
    const sources = [
      utf8('ab'),
      ['a', 'b'],
      new Blob(['ab']),
      new Response('ab'),
      Readable.from(['a', 'b']),
      ByteBuf.from('ab'),
    ];
    const buf = ByteBuf.from('>');
    expect(await Promise.all(sources.map((source) => buf.fillFrom(source)))).toEqual(
      sources.map(() => 2),
    );
    expect(buf.toString()).toBe(`>${'ab'.repeat(6)}`);
  });

  it('stops at max without waiting, and leaves the rest in the stream with no listener', async () => {
    const stream = new ScriptedSource().push('abcde').asNodeStream();
    const before = listenerCounts(stream);
    const buf = new ByteBuf();
    expect([
      await buf.fillFrom(stream, { max: 0 }),
      await buf.fillFrom(stream, { max: 3 }),
    ]).toEqual([0, 3]);
    expect(listenerCounts(stream)).toEqual(before);
    expect([buf.toString(), textOf(stream.read())]).toEqual(['abc', 'de']);
  });

  it('leaves in a source that is a buffer what it does not take', async () => {
    const source = ByteBuf.from('abcdefgh');
    const buf = new ByteBuf({ maxCapacity: 5 });
    await buf.fillFrom(source, { max: 3 });
    expect([buf.toString(), source.toString()]).toEqual(['abc', 'defgh']);
    await expect(buf.fillFrom(source)).rejects.toThrow(LimitError);
    expect([buf.toString(), source.toString()]).toEqual(['abcde', 'fgh']);
  });

  it('refuses the buffer itself, which would never end', async () => {
    const buf = ByteBuf.from('ab', { maxCapacity: 64 });
    await expect(buf.fillFrom(buf)).rejects.toThrow(TypeError);
    expect(buf.toString()).toBe('ab');
  });

  it('loses nothing when it is cancelled', async () => {
    const source = new ScriptedSource().push('ab');
    const controller = new AbortController();
    const buf = new ByteBuf();
    const aborted = rejectionOf(buf.fillFrom(source, { signal: controller.signal }));
    await until(() => buf.readableBytes === 2);
    controller.abort();
    expect(await aborted).toBeInstanceOf(AbortError);
    expect(await aborted).toMatchObject({ bytesWritten: 2 });
    await expect(buf.fillFrom(source, { timeout: 2 })).rejects.toThrow(TimeoutError);
    expect(await buf.fillFrom(source.push('cd').end())).toBe(2);
    expect([buf.toString(), abortListeners(controller.signal)]).toEqual(['abcd', 0]);
  });

  it('times out on a source that never has to wait', async () => {
    const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 'a' }) }) };
    await expect(new ByteBuf().fillFrom(endless, { timeout: 5 })).rejects.toThrow(TimeoutError);
  });

  it('fills maxCapacity exactly, and leaves what is beyond it in the source', async () => {
    expect(await new ByteBuf({ maxCapacity: 3 }).fillFrom(['ab', 'c'])).toBe(3);
    const source = new ScriptedSource().push('ab', 'cde').end();
    const buf = new ByteBuf({ maxCapacity: 3 });
    const error = await rejectionOf(buf.fillFrom(source));
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit: 3, bytesWritten: 3 });
    expect([buf.toString(), textOf(await collect(toReader(source)))]).toEqual(['abc', 'de']);
  });

  it("keeps the bytes that came before the source's own error", async () => {
    const failure = new Error('broken');
    const buf = new ByteBuf();
    await expect(buf.fillFrom(new ScriptedSource().push('ab').fail(failure))).rejects.toBe(failure);
    expect(buf.toString()).toBe('ab');
  });

  it('is woken by close, and takes nothing more', async () => {
    const source = new ScriptedSource();
    const buf = new ByteBuf();
    const filling = buf.fillFrom(source);
    buf.close();
    await expect(filling).rejects.toThrow(ClosedError);
    await expect(buf.fillFrom(source)).rejects.toThrow(ClosedError);
    expect(textOf(await toReader(source.push('ab')).read())).toBe('ab');
  });
});

describe('drainTo', () => {
  it('carries a composite over a socket, which stays open', async () => {
    const bytes = seededBytes(1_000_000);
    const [client, accepted] = await socketPair();
    const received = new ByteBuf();
    const filling = received.fillFrom(accepted);
    const buf = new CompositeByteBuf(chunkings.random(bytes));
    expect([await buf.drainTo(client), buf.readableBytes, client.writableEnded]).toEqual([
      1_000_000,
      0,
      false,
    ]);
    client.end();
    expect(await filling).toBe(1_000_000);
    expect(digestOf(received.view())).toBe(digestOf(bytes));
  });

  it('gathers many parts into one write, which the sink may keep', async () => {
    const parts = cut(seededBytes(5000), () => 5);
    const sink = new ScriptedSink();
    const stream = sink.asWebStream();
    await new CompositeByteBuf(parts).drainTo(stream);
    for (const part of parts) part.fill(0);
    expect(sink.chunks.map(digestOf)).toEqual([digestOf(seededBytes(5000))]);
    expect(stream.locked).toBe(false);
  });

  it('consumes just what the sink was given when it is cancelled, and can go on', async () => {
    const bytes = seededBytes(500_000);
    const sink = new ScriptedSink().stall();
    const stream = sink.asNodeStream();
    const buf = ByteBuf.from(bytes);
    const error = await rejectionOf(buf.drainTo(stream, { timeout: 5 }));
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error).toMatchObject({ bytesWritten: buf.readerIndex });
    expect(buf.readableBytes).toBeGreaterThan(0);
    sink.resume();
    await buf.drainTo(stream);
    expect(digestOf(sink.bytes)).toBe(digestOf(bytes));
  });

  it('sends each byte once when drains overlap with writes and compaction', async () => {
    const bytes = seededBytes(400_000);
    const sink = new ScriptedSink().stall();
    const stream = sink.asNodeStream();
    const buf = ByteBuf.from(bytes.subarray(0, 300_000));
    const drains = [buf.drainTo(stream), buf.drainTo(stream)];
    await until(() => buf.readerIndex > 0);
    buf.compact().writeBytes(bytes.subarray(300_000));
    sink.resume();
    expect(await Promise.all(drains)).toEqual([400_000, 0]);
    expect(digestOf(sink.bytes)).toBe(digestOf(bytes));
  });

  it("passes on the sink's own error", async () => {
    const failure = new Error('broken');
    const sink = new Writable({ write: (_chunk, _encoding, done) => done(failure) });
    await expect(ByteBuf.from('ab').drainTo(sink)).rejects.toBe(failure);
  });

  it('is woken by close', async () => {
    const buf = ByteBuf.from(seededBytes(500_000));
    const draining = buf.drainTo(new ScriptedSink().stall().asNodeStream());
    buf.close();
    await expect(draining).rejects.toThrow(ClosedError);
  });
});
