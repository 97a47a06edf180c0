import { toReader } from '@x/core';
import { abortableReader, AbortError, copy, readAll, type Source, TimeoutError } from '@x/ctxio';
import {
  abortListeners,
  chunkings,
  collect,
  digestOf,
  joined,
  readerConformance,
  rejectionOf,
  ScriptedSink,
  ScriptedSource,
  seededBytes,
  seededRandom,
  socketPair,
  textOf,
  turns,
  until,
} from '@x/testing';
import { describe, expect, it } from 'vitest';
import { holdsOn, sourceKinds } from './streams.ts';

const reason = new Error('no longer needed');

describe.each(sourceKinds)('abortableReader over %s', (_, make) => {
  readerConformance<Source>('it', {
    over: make,
    wrap: (source) => abortableReader(source, new AbortController().signal),
  });

  function open(options = {}) {
    const script = new ScriptedSource();
    const source = make(script);
    const controller = new AbortController();
    const reader = abortableReader(source, controller.signal, options);
    return { script, source, controller, reader };
  }

  it('rejects waiting and later reads, and leaves the source whole even when closed', async () => {
    const { script, source, controller, reader } = open();
    const reads = [reader.read(), reader.read({ timeout: 60_000 })].map(rejectionOf);
    await turns();
    controller.abort(reason);
    await reads[0];
    expect(holdsOn(source)).toEqual([]);
    script.push('abc').end();
    for (const error of await Promise.all([...reads, rejectionOf(reader.read())])) {
      expect(error).toBeInstanceOf(AbortError);
      expect((error as Error).cause).toBe(reason);
    }
    expect(() => reader.tryRead()).toThrow(AbortError);
    await reader.close();
    expect(textOf(await readAll(source))).toBe('abc');
  });

  it('hands the source back at an abort between reads', async () => {
    const { script, source, controller, reader } = open();
    script.push('abc').end();
    await reader.read({ max: 1 });
    controller.abort();
    expect(holdsOn(source)).toEqual([]);
    expect(textOf(await readAll(source))).toBe('bc');
  });

  it.each([true, false])('closes the source under closeOnAbort, reading: %s', async (reading) => {
    const { script, controller, reader } = open({ closeOnAbort: true });
    const read = reading ? rejectionOf(reader.read()) : undefined;
    controller.abort();
    await until(() => script.closes > 0);
    expect(await (read ?? rejectionOf(reader.read()))).toBeInstanceOf(AbortError);
    await reader.close();
    expect(script.closes).toBe(1);
  });

  it('loses nothing over many users, each aborted at a random moment', async () => {
    const script = new ScriptedSource();
    const source = make(script);
    const random = seededRandom(1);
    const bytes = seededBytes(300);
    const received: Uint8Array[] = [];
    for (const chunk of chunkings['one byte'](bytes)) {
      const controller = new AbortController();
      const reading = (async () => {
        for await (const read of abortableReader(source, controller.signal)) received.push(read);
      })();
      script.push(chunk);
      for (let steps = random() * 20; steps > 1; steps--) await (random() < 0.05 ? turns() : null);
      controller.abort();
      await expect(reading).rejects.toThrow(AbortError);
    }
    script.end();
    expect(joined([...received, await readAll(source)])).toEqual(bytes);
  });

  it('stops listening at its end, an error, close and handBack', async () => {
    const endings = [
      ({ script, reader }) => (script.end(), reader.read()),
      ({ script, reader }) => (script.fail(reason), rejectionOf(reader.read())),
      ({ reader }) => reader.close(),
      ({ reader }) => reader.handBack(),
    ] satisfies ((subject: ReturnType<typeof open>) => Promise<unknown>)[];
    for (const end of endings) {
      const subject = open();
      await end(subject);
      expect(abortListeners(subject.controller.signal)).toBe(0);
    }
  });

  it('listens again when it is read after handBack', async () => {
    const { controller, reader } = open();
    await reader.handBack();
    const read = reader.read();
    controller.abort();
    await expect(read).rejects.toThrow(AbortError);
  });
});

describe('abortableReader', () => {
  it('leaves a socket to a plain consumer after a timeout signal', async () => {
    const [client, accepted] = await socketPair();
    const reader = abortableReader(accepted, AbortSignal.timeout(5));
    await expect(reader.read()).rejects.toThrow(TimeoutError);
    client.end('abc');
    expect(textOf(await collect(accepted))).toBe('abc');
  });

  it('takes nothing under a signal that has already aborted', async () => {
    const source = new ScriptedSource().push('a');
    await expect(abortableReader(source, AbortSignal.abort()).read()).rejects.toThrow(AbortError);
    expect([source.taken, source.closes]).toEqual([0, 0]);
    abortableReader(source, AbortSignal.abort(), { closeOnAbort: true });
    await until(() => source.closes === 1);
  });

  it("does not interrupt another user's read of the same source", async () => {
    const source = new ScriptedSource();
    const controller = new AbortController();
    const other = toReader(source).read();
    const read = abortableReader(source, controller.signal).read();
    controller.abort();
    await expect(read).rejects.toThrow(AbortError);
    source.push('a');
    expect(textOf(await other)).toBe('a');
  });

  it('gets back what an aborted copy had not written', async () => {
    const bytes = seededBytes(200_000);
    const source = toReader(bytes);
    const sink = new ScriptedSink();
    const controller = new AbortController();
    const { signal } = controller;
    const options = { signal, onProgress: () => controller.abort(), preventAbort: true };
    await rejectionOf(copy(abortableReader(source, signal), sink.asWebStream(), options));
    await turns();
    expect(digestOf(joined([sink.bytes, await readAll(source)]))).toBe(digestOf(bytes));
  });

  it('names a bad argument', () => {
    const { signal } = new AbortController();
    expect(() => abortableReader([], undefined as never)).toThrow(/^signal/);
    expect(() => abortableReader([], signal, { closeOnAbort: 1 as never })).toThrow(
      /^closeOnAbort/,
    );
    expect(() => abortableReader('text' as never, signal)).toThrow(/^source/);
    expect(abortListeners(signal)).toBe(0);
  });
});
