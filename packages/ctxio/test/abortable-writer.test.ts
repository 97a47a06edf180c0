import { abortableWriter, AbortError, copy, type IoError } from '@x/ctxio';
import {
  abortListeners,
  collect,
  digestOf,
  rejectionOf,
  ScriptedSink,
  ScriptedSource,
  seededBytes,
  socketPair,
  textOf,
  turns,
  until,
  utf8,
  writerConformance,
} from '@x/testing';
import { describe, expect, it } from 'vitest';
import { holdsOn, sinkKinds } from './streams.ts';

writerConformance('abortableWriter', {
  inMemory: true,
  open: (sink) => abortableWriter(sink.asNodeStream(), new AbortController().signal),
});

describe.each(sinkKinds)('abortableWriter over %s', (_, make) => {
  function open(options = {}) {
    const script = new ScriptedSink();
    const sink = make(script);
    const controller = new AbortController();
    return { script, sink, controller, writer: abortableWriter(sink, controller.signal, options) };
  }

  it('rejects waiting and later calls with exact counts, and leaves the sink whole', async () => {
    const { script, sink, controller, writer } = open();
    const bytes = seededBytes(500_000);
    script.stall();
    const writes = [writer.write(bytes), writer.write(utf8('x'))].map(rejectionOf);
    await turns();
    controller.abort();
    const errors = (await Promise.all([...writes, rejectionOf(writer.write(bytes))])) as IoError[];
    for (const error of errors) expect(error).toBeInstanceOf(AbortError);
    expect(errors.map(({ bytesWritten }) => bytesWritten)).toEqual([65_536, 0, 0]);
    await expect(writer.close()).rejects.toThrow(AbortError);
    await writer.abort();
    expect(holdsOn(sink)).toEqual([]);

    script.resume();
    await copy(bytes.subarray(65_536), sink);
    expect(digestOf(script.bytes)).toBe(digestOf(bytes));
  });

  it('hands the sink back at an abort between writes, and does not take it again', async () => {
    const { script, sink, controller, writer } = open();
    await writer.write(utf8('a'));
    controller.abort();
    await expect(copy(['b'], writer)).rejects.toThrow(AbortError);
    expect([textOf(script.bytes), holdsOn(sink), script.aborts]).toEqual(['a', [], 0]);
  });

  it('tears the sink down under closeOnAbort', async () => {
    const { script, controller, writer } = open({ closeOnAbort: true });
    await writer.write(utf8('a'));
    controller.abort();
    await until(() => script.aborts > 0);
    await expect(writer.write(utf8('b'))).rejects.toThrow(AbortError);
    expect([script.aborts, script.closes]).toEqual([1, 0]);
  });

  it('interrupts a close that is stuck', async () => {
    const { script, controller, writer } = open();
    script.stall();
    const closing = writer.close();
    await turns();
    controller.abort();
    await expect(closing).rejects.toThrow(AbortError);
  });

  it('ends a copy into it whose source is silent', async () => {
    const { script, sink, controller, writer } = open();
    const copying = rejectionOf(copy(new ScriptedSource().push('a'), writer));
    await until(() => script.bytes.length > 0);
    controller.abort();
    expect(await copying).toMatchObject({ code: 'ERR_ABORTED', bytesWritten: 1 });
    expect([script.aborts, holdsOn(sink)]).toEqual([0, []]);
  });

  it.each(['close', 'abort', 'handBack'] as const)('stops listening at %s', async (ending) => {
    const { controller, writer } = open();
    await writer[ending]();
    expect(abortListeners(controller.signal)).toBe(0);
  });
});

describe('abortableWriter', () => {
  it('leaves a socket to a plain producer, at the counted byte', async () => {
    const [client, accepted] = await socketPair();
    const bytes = seededBytes(48 * 2 ** 20);
    const error = await rejectionOf(abortableWriter(client, AbortSignal.timeout(20)).write(bytes));
    client.end(bytes.subarray((error as IoError).bytesWritten));
    expect(digestOf(await collect(accepted))).toBe(digestOf(bytes));
  });

  it('names a bad argument', () => {
    expect(() => abortableWriter(new WritableStream(), {} as never)).toThrow(/^signal/);
    expect(() => abortableWriter({} as never, new AbortController().signal)).toThrow(/^sink/);
  });
});
