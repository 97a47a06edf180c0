import { toReader, toWriter } from '@x/core';
import { AbortError, ClosedError, copy, LimitError } from '@x/ctxio';
import {
  chunkings,
  collect,
  digestOf,
  listenerCounts,
  rejectionOf,
  ScriptedSink,
  ScriptedSource,
  seededBytes,
  socketPair,
  temporaryFolder,
  textOf,
  turns,
  until,
  utf8,
} from '@x/testing';
import { createReadStream, createWriteStream } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { endless, holdsOn, pairings } from './streams.ts';

const failure = new Error('the disk is on fire');

describe.each(pairings)('copy from $name', ({ open }) => {
  it('moves every byte in any chunking, finishes the sink and gives the count', async () => {
    for (const [name, chunk] of Object.entries(chunkings)) {
      const { from, to, source, sink } = open();
      const bytes = seededBytes(name === 'one byte' ? 300 : 300_000);
      from.push(...chunk(bytes)).end();
      expect(await copy(source, sink)).toBe(bytes.length);
      expect(digestOf(to.bytes)).toBe(digestOf(bytes));
      expect([to.closes, to.aborts]).toEqual([1, 0]);
      await until(() => [...holdsOn(source), ...holdsOn(sink)].length === 0);
    }
  });

  it("tears the sink down at the source's error, which passes unchanged", async () => {
    const { from, to, source, sink } = open();
    from.push('ab').fail(failure);
    expect(await rejectionOf(copy(source, sink))).toBe(failure);
    expect(Object.keys(failure)).toEqual([]);
    expect([to.closes, to.aborts]).toEqual([0, 1]);
  });

  it('tears down both ends at an abort, and says how far it got', async () => {
    const { from, to, source, sink } = open();
    const controller = new AbortController();
    from.push('abc');
    const copying = rejectionOf(copy(source, sink, { signal: controller.signal }));
    await until(() => to.bytes.length === 3);
    controller.abort(failure);
    expect(await copying).toBeInstanceOf(AbortError);
    expect(await copying).toMatchObject({ cause: failure, bytesWritten: 3 });
    expect([from.closes, to.closes, to.aborts]).toEqual([1, 0, 1]);
  });

  it('moves nothing under a signal that has already aborted', async () => {
    const { from, to, source, sink } = open();
    from.push('abc');
    const error = await rejectionOf(copy(source, sink, { signal: AbortSignal.abort() }));
    expect(error).toMatchObject({ code: 'ERR_ABORTED', bytesWritten: 0 });
    expect([to.bytes.length, from.closes, to.aborts]).toEqual([0, 1, 1]);
  });

  it('notices a failed write while the source is silent', async () => {
    const { from, to, source, sink } = open();
    to.fail(failure);
    from.push('a');
    expect(await rejectionOf(copy(source, sink))).toBe(failure);
    expect(from.closes).toBe(1);
  });

  it('flushes the sink and hands it back under preventClose', async () => {
    const { from, to, source, sink } = open();
    from.push('ab', 'cd').end();
    await copy(source, sink, { preventClose: true });
    expect([textOf(to.bytes), to.closes, holdsOn(sink)]).toEqual(['abcd', 0, []]);
    await copy([utf8('ef')], sink);
    expect([textOf(to.bytes), to.closes]).toEqual(['abcdef', 1]);
  });

  it.each([
    [{ preventClose: true }, 1, 1],
    [{ preventAbort: true }, 1, 0],
    [{ preventCancel: true }, 0, 1],
    [{ preventAbort: true, preventCancel: true }, 0, 0],
  ])('on failure under %o, closes %i sources and %i sinks', async (options, closes, aborts) => {
    const { from, to, source, sink } = open();
    from.push('a');
    await rejectionOf(copy(source, sink, { ...options, timeout: 5 }));
    expect([from.closes, to.aborts, to.closes]).toEqual([closes, aborts, 0]);
    expect([...holdsOn(source), ...holdsOn(sink)]).toEqual([]);
  });

  it('moves exactly maxBytes of a longer source, and leaves the rest in it', async () => {
    const { from, to, source, sink } = open();
    from.push('abc', 'def').end();
    const options = { preventAbort: true, preventCancel: true };
    const error = await rejectionOf(copy(source, sink, { ...options, maxBytes: 4 }));
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit: 4, option: 'maxBytes', bytesWritten: 4 });
    expect(await copy(source, sink, { maxBytes: 2 })).toBe(2);
    expect(textOf(to.bytes)).toBe('abcdef');
  });
});

describe('copy', () => {
  it('closes an endless source once and stops pulling when the sink fails after two chunks', async () => {
    const { source, seen } = endless(65_536);
    let writes = 0;
    const sink = new Writable({ write: (_, __, done) => done(++writes > 2 ? failure : null) });
    expect(await rejectionOf(copy(source, sink))).toBe(failure);
    const { pulls } = seen;
    await turns(5);
    expect(seen).toEqual({ pulls, closes: 1 });
    expect(pulls).toBeLessThan(6);
  });

  it('notices a sink that breaks by itself while the source is silent', async () => {
    const broken = async (sink: Writable | WritableStream, breakIt: () => unknown) => {
      const source = new ScriptedSource();
      const copying = rejectionOf(copy(source, sink));
      await turns();
      await breakIt();
      const error = await copying;
      expect(source.closes).toBe(1);
      return error;
    };
    const [errored, destroyed, aborted] = [1, 2, 3].map(() => new ScriptedSink().asNodeStream());
    let controller: WritableStreamDefaultController;
    const web = new WritableStream({ start: (started) => void (controller = started) });
    expect(await broken(errored!, () => errored!.destroy(failure))).toBe(failure);
    expect(await broken(web, () => controller.error(failure))).toBe(failure);
    expect(await broken(destroyed!, () => destroyed!.destroy())).toBeInstanceOf(ClosedError);
    expect(await broken(aborted!, () => toWriter(aborted!).abort())).toBeInstanceOf(ClosedError);
    expect(await broken(destroyed!, () => {})).toBeInstanceOf(ClosedError);
  });

  it('notices the reset of a socket while the source is silent', async () => {
    const [client, accepted] = await socketPair();
    const copying = rejectionOf(copy(new ScriptedSource(), accepted));
    client.resetAndDestroy();
    expect(await copying).toMatchObject({ code: 'ECONNRESET' });
  });

  it('passes chunks on uncopied', async () => {
    const chunk = seededBytes(1_000);
    const sink = new ScriptedSink();
    await copy([chunk], sink.asWebStream());
    expect(sink.chunks[0]).toBe(chunk);
  });

  it('counts chunks whose memory the sink transfers away', async () => {
    const sink = new Writable({
      write: (chunk: Buffer, _, done) => {
        structuredClone(chunk, { transfer: [chunk.buffer as ArrayBuffer] });
        done();
      },
    });
    expect(await copy([seededBytes(1_000), seededBytes(1_000)], sink)).toBe(2_000);
  });

  it('copies a file, and closes it', async () => {
    const folder = await temporaryFolder();
    const bytes = seededBytes(1_000_001);
    await writeFile(join(folder, 'a'), bytes);
    const sink = createWriteStream(join(folder, 'b'));
    await copy(createReadStream(join(folder, 'a')), sink);
    expect(digestOf(await readFile(join(folder, 'b')))).toBe(digestOf(bytes));
    await until(() => sink.closed);
  });

  it('reports a file that cannot be opened, at either end', async () => {
    const folder = await temporaryFolder();
    const missing = join(folder, 'no', 'file');
    const reading = copy(createReadStream(missing), createWriteStream(join(folder, 'out')));
    await expect(reading).rejects.toMatchObject({ code: 'ENOENT' });
    const writing = copy(new ScriptedSource(), createWriteStream(missing));
    await expect(writing).rejects.toMatchObject({ code: 'ENOENT' });
  });

  it.each([true, false])('echoes a socket into itself, allowHalfOpen %s', async (allowHalfOpen) => {
    const [client, accepted] = await socketPair();
    accepted.allowHalfOpen = allowHalfOpen;
    const bytes = seededBytes(allowHalfOpen ? 3_000_000 : 1_000);
    const echoing = copy(accepted, accepted);
    const [, echoed] = await Promise.all([copy(bytes, client), collect(toReader(client))]);
    expect(digestOf(echoed)).toBe(digestOf(bytes));
    expect(await echoing).toBe(bytes.length);
  });

  it('rejects promptly though the source never finishes closing', async () => {
    const source = new ScriptedSource().push('a');
    source.return = () => new Promise(() => {});
    const onProgress = () => {
      throw failure;
    };
    const sink = new ScriptedSink().asWebStream();
    expect(await rejectionOf(copy(source, sink, { onProgress }))).toBe(failure);
  });

  it.each([
    [{ timeout: -1 }, RangeError],
    [{ stallTimeout: NaN }, RangeError],
    [{ maxBytes: 1.5 }, RangeError],
    [{ signal: {} }, TypeError],
    [{ onProgress: 1 }, TypeError],
    [{ preventClose: 'no' }, TypeError],
    [{ preventAbort: 1 }, TypeError],
    [{ preventCancel: null }, TypeError],
  ])('names the bad option in %o, and touches no stream', async (options, type) => {
    const [source, sink] = [new ScriptedSource().asNodeStream(), new ScriptedSink().asNodeStream()];
    const error = await rejectionOf(copy(source, sink, options as never));
    expect(error).toBeInstanceOf(type);
    expect((error as Error).message).toContain(Object.keys(options)[0]);
    expect([source.destroyed, sink.destroyed, holdsOn(source), holdsOn(sink)]).toEqual([
      false,
      false,
      [],
      [],
    ]);
  });

  it('leaves one end as it was when the other is refused', async () => {
    const [socket] = await socketPair();
    const listeners = listenerCounts(socket);
    await expect(copy('in.txt' as never, socket)).rejects.toThrow(/^source/);
    await expect(copy(socket, 'out.txt' as never)).rejects.toThrow(/^sink/);
    expect([socket.destroyed, listenerCounts(socket)]).toEqual([false, listeners]);
  });
});
