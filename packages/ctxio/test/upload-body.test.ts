import { ClosedError, LimitError, partialBytes, readAll, UploadBody } from '@x/ctxio';
import {
  abortListeners,
  finishedReaderConformance,
  joined,
  readerConformance,
  rejectionOf,
  ScriptedSource,
  textOf,
  turns,
} from '@x/testing';
import { describe, expect, it, vi } from 'vitest';
import { sourceKinds } from './streams.ts';

readerConformance('the reader of an UploadBody', {
  wrap: (source) => new UploadBody(source).reader,
});
finishedReaderConformance('the reader of an UploadBody of known length', {
  open: (chunks) => new UploadBody(chunks, { length: joined(chunks).length }).reader,
});

describe.each(sourceKinds)('terminating an UploadBody of %s', (_, make) => {
  it('cancels a read in progress, closes the source once and never touches it again', async () => {
    const script = new ScriptedSource();
    const pulls = vi.spyOn(script, 'next');
    const upload = new UploadBody(make(script));
    const reason = new Error('refused');
    const read = rejectionOf(upload.reader.read());
    await turns();
    await Promise.all([upload.terminate(reason), upload.terminate()]);
    expect(await read).toBeInstanceOf(ClosedError);
    expect(await read).toMatchObject({ cause: reason });

    pulls.mockClear();
    await rejectionOf(readAll(upload.requestInit.body));
    await upload[Symbol.asyncDispose]();
    await turns();
    expect([script.closes, pulls.mock.calls.length]).toEqual([1, 0]);
  });
});

describe('UploadBody', () => {
  it('reads nothing before the client does', async () => {
    const source = new ScriptedSource().push('a');
    const { body } = new UploadBody(source).requestInit;
    await turns();
    expect(source.taken).toBe(0);
    await body.cancel();
    expect(source.closes).toBe(1);
  });

  it("sets no headers or signal that would replace the caller's, unless it was given them", () => {
    const fixed = {
      body: expect.any(ReadableStream),
      duplex: 'half',
      redirect: 'error',
      window: null,
    };
    expect(new UploadBody([]).requestInit).toStrictEqual(fixed);
    const { signal } = new AbortController();
    const headers = { 'content-length': '0' };
    expect(new UploadBody([], { length: 0, signal }).requestInit).toEqual({
      ...fixed,
      headers,
      signal,
    });
  });

  it('lets the event loop turn between slices, for the client to see an early answer', async () => {
    const { reader } = new UploadBody(new Uint8Array(200_000));
    await reader.read();
    let turned = false;
    setImmediate(() => (turned = true));
    expect(await reader.read()).toHaveLength(65_536);
    expect(turned).toBe(true);
  });

  it('holds its last bytes back until the source has ended, and loses none to a cancel', async () => {
    const source = new ScriptedSource().push('ab', 'c');
    const upload = new UploadBody(source, { length: 3 });
    expect(textOf(await upload.reader.read())).toBe('ab');
    await rejectionOf(upload.reader.read({ timeout: 2 }));
    expect(upload.bytesSent).toBe(2);
    source.end();
    expect([textOf(await readAll(upload.reader)), upload.bytesSent]).toEqual(['c', 3]);
  });

  it.each([[['ab', 'cd']], [['ab', 'c', 'd']]])(
    'never completes its length from %j',
    async (chunks) => {
      const error = await rejectionOf(readAll(new UploadBody(chunks, { length: 3 }).reader));
      expect(error).toBeInstanceOf(LimitError);
      expect(error).toMatchObject({ limit: 3, option: 'length' });
      expect(textOf(partialBytes(error))).toBe('ab');
    },
  );

  it('stops listening to its signal at the end, and when terminated', async () => {
    const { signal } = new AbortController();
    await readAll(new UploadBody(['a'], { signal }).reader);
    await new UploadBody(['a'], { signal }).terminate();
    expect(abortListeners(signal)).toBe(0);
  });

  it('closes the source under a signal that has already aborted', async () => {
    const source = new ScriptedSource();
    const upload = new UploadBody(source, { signal: AbortSignal.abort() });
    await expect(upload.reader.read()).rejects.toThrow(ClosedError);
    expect(source.closes).toBe(1);
  });

  it('names a bad argument', () => {
    expect(() => new UploadBody('file.txt' as never)).toThrow(/^source/);
    expect(() => new UploadBody([], { length: -1 })).toThrow(/^length/);
    expect(() => new UploadBody([], { signal: 1 as never })).toThrow(/^signal/);
    expect(() => new UploadBody([]).sendTo(new WritableStream() as never)).toThrow(/^request/);
  });
});
