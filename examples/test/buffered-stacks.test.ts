import { BufferedWriter, ByteBuf } from '@x/bytebuf';
import { toWriter } from '@x/core';
import { abortableWriter, copy, teeWriter } from '@x/ctxio';
import { isPending, rejectionOf, ScriptedSink, utf8 } from '@x/testing';
import { Throttle } from '@x/throttle';
import { describe, expect, it } from 'vitest';

describe.each(
  Object.entries({
    toWriter,
    abortableWriter: (sink) => abortableWriter(sink, new AbortController().signal),
    teeWriter: (sink) => teeWriter([new ByteBuf(), sink]),
    'a throttle': (sink) => new Throttle({ bytesPerSecond: 1e9 }).writer(sink),
  }),
)('a BufferedWriter under %s', (_, wrap) => {
  it('is flushed by one above that, which gets its failure', async () => {
    const sink = new ScriptedSink().stall();
    const out = new BufferedWriter(wrap(new BufferedWriter(sink.asNodeStream())));
    await out.write(utf8('a'));
    const flushing = out.flush();
    expect(await isPending(flushing)).toBe(true);
    const failure = new Error('disk full');
    sink.fail(failure);
    expect(await rejectionOf(flushing)).toBe(failure);
  });

  it('still gathers writes', async () => {
    const sink = new ScriptedSink();
    const out = wrap(new BufferedWriter(sink.asNodeStream()));
    for (const letter of 'abc') await out.write(utf8(letter));
    await out.close();
    expect(sink.chunks.length).toBe(1);
  });
});

it('has a BufferedWriter flushed by a copy that leaves it open', async () => {
  const failure = new Error('disk full');
  const out = new BufferedWriter(new ScriptedSink().fail(failure).asWebStream());
  expect(await rejectionOf(copy(['a'], out, { preventClose: true }))).toBe(failure);
});
