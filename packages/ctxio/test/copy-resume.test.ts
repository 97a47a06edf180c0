import { toReader } from '@x/core';
import { AbortError, after, copy, type IoError } from '@x/ctxio';
import {
  chunkings,
  collect,
  digestOf,
  rejectionOf,
  ScriptedSink,
  seededBytes,
  seededRandom,
  socketPair,
  textOf,
  turns,
  until,
} from '@x/testing';
import { describe, expect, it } from 'vitest';
import { holdsOn, pairings } from './streams.ts';

const keepOpen = { preventAbort: true, preventCancel: true };

describe.each(pairings)('a cancelled copy from $name', ({ open }) => {
  it.each([1, 2, 3, 4, 5])('carries on at the exact next byte, seed %i', async (seed) => {
    const { from, to, source, sink } = open();
    const random = seededRandom(seed);
    const bytes = seededBytes(1_500_000, seed);
    const chunks = chunkings.random(bytes, seed);
    let moved = 0;
    for (const chunk of chunks) {
      from.push(chunk);
      if (random() < 0.5) to.stall();
      else to.resume();
      const controller = new AbortController();
      const copying = rejectionOf(copy(source, sink, { ...keepOpen, signal: controller.signal }));
      for (let steps = random() * 60; steps > 0; steps--) await (random() < 0.03 ? turns() : null);
      controller.abort();
      expect(await copying).toBeInstanceOf(AbortError);
      expect([...holdsOn(source), ...holdsOn(sink)]).toEqual([]);
      moved += ((await copying) as IoError).bytesWritten!;
    }
    from.end();
    to.resume();
    expect(moved + (await copy(source, sink))).toBe(bytes.length);
    expect(digestOf(to.bytes)).toBe(digestOf(bytes));
  });

  it('carries on when it was only waiting for the sink to finish', async () => {
    const { from, to, source, sink } = open();
    const controller = new AbortController();
    from.push('abc').end();
    to.stall();
    const copying = rejectionOf(copy(source, sink, { ...keepOpen, signal: controller.signal }));
    await turns(5);
    controller.abort();
    expect(await copying).toMatchObject({ bytesWritten: 3 });
    to.resume();
    expect(await copy(source, sink)).toBe(0);
    expect([textOf(to.bytes), to.closes]).toEqual(['abc', 1]);
  });
});

describe('a cancelled copy', () => {
  it('puts the rest of a chunk back into a Node stream, for any other consumer', async () => {
    const [client, accepted] = await socketPair();
    client.write('abcdef');
    const sink = new ScriptedSink();
    await rejectionOf(copy(accepted, sink.asWebStream(), { ...keepOpen, maxBytes: 2 }));
    client.end();
    expect(textOf(await collect(accepted))).toBe('cdef');
    await until(() => textOf(sink.bytes) === 'ab');
  });

  it('carries on within one huge array, to a socket whose peer was not reading', async () => {
    const [client, accepted] = await socketPair();
    const bytes = seededBytes(48 * 2 ** 20);
    const source = toReader(bytes);
    const error = await rejectionOf(copy(source, client, { ...keepOpen, stallTimeout: 30 }));
    const [rest, received] = await Promise.all([copy(source, client), collect(accepted)]);
    expect(error).toMatchObject({ kind: 'stall', bytesWritten: bytes.length - rest });
    expect(digestOf(received)).toBe(digestOf(bytes));
  });
});

it('carries a close through that an earlier call was cancelled in', async () => {
  const sink = new ScriptedSink().stall();
  const [source, stream] = [after(['a'], () => {}), sink.asNodeStream()];
  const options = { timeout: 10, preventAbort: true, preventCancel: true };
  await expect(copy(source, stream, options)).rejects.toMatchObject({ bytesWritten: 1 });
  const resumed = copy(source, stream);
  sink.resume();
  expect([await resumed, sink.closes]).toEqual([0, 1]);
});
