import { concat, copy, failingReader, LimitError, partialBytes, readAll } from '@x/ctxio';
import {
  chunkings,
  digestOf,
  listen,
  liveHeap,
  LOOPBACK,
  rejectionOf,
  ScriptedSource,
  seededBytes,
  textOf,
  utf8,
} from '@x/testing';
import http from 'node:http';
import { PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { endless, holdsOn, sourceKinds } from './streams.ts';

describe.each(sourceKinds)('readAll of %s', (_, make) => {
  it('gives every byte, in any chunking', async () => {
    for (const [name, chunk] of Object.entries(chunkings)) {
      const bytes = seededBytes(name === 'one byte' ? 3_000 : 300_000);
      const source = make(new ScriptedSource().push(...chunk(bytes)).end());
      expect(digestOf(await readAll(source))).toBe(digestOf(bytes));
    }
  });

  it('closes the source past maxBytes, and keeps that many', async () => {
    const script = new ScriptedSource().push('abc', 'def');
    const error = await rejectionOf(readAll(make(script), { maxBytes: 4 }));
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit: 4, option: 'maxBytes', bytesRead: 4 });
    expect(error).not.toHaveProperty('bytesWritten');
    expect([textOf(partialBytes(error)), script.closes]).toEqual(['abcd', 1]);
  });

  it('carries on right after what it had gathered, under preventCancel', async () => {
    const script = new ScriptedSource().push('abc');
    const source = make(script);
    const controller = new AbortController();
    const onProgress = () => setTimeout(() => controller.abort());
    const { signal } = controller;
    const error = await rejectionOf(readAll(source, { signal, onProgress, preventCancel: true }));
    expect(error).toMatchObject({ code: 'ERR_ABORTED', bytesRead: 3 });
    expect([textOf(partialBytes(error)), holdsOn(source)]).toEqual(['abc', []]);
    script.push('def').end();
    expect(textOf(await readAll(source))).toBe('def');
  });
});

describe('readAll', () => {
  it('takes every other kind of source', async () => {
    const bytes = utf8('aé');
    const sources = [bytes, bytes.buffer, new Blob([bytes]), new Response(bytes), ['a', 'é']];
    for (const source of sources) expect(await readAll(source)).toEqual(bytes);
    expect(await readAll(new Response(null))).toEqual(new Uint8Array(0));
  });

  it('gives a plain array that fills its own buffer', async () => {
    const bytes = await readAll(Buffer.from('abc'));
    expect([bytes.constructor, bytes.buffer.byteLength]).toEqual([Uint8Array, 3]);
  });

  it('accepts a source of exactly maxBytes', async () => {
    expect(textOf(await readAll(['ab', 'c'], { maxBytes: 3 }))).toBe('abc');
    expect(await readAll([], { maxBytes: 0 })).toHaveLength(0);
  });

  it('stops at 1 GiB by default', async () => {
    const source = Array<Uint8Array>(1_025).fill(new Uint8Array(2 ** 20));
    const error = await rejectionOf(readAll(source, { maxBytes: undefined }));
    expect(error).toMatchObject({ limit: 2 ** 30, bytesRead: 2 ** 30 });
  });

  it('does not keep an object for each byte of a trickle', async () => {
    const heap: number[] = [];
    const reading = readAll(endless(1).source, {
      maxBytes: 100_000,
      onProgress: ({ bytes }) => bytes % 50_000 === 0 && heap.push(liveHeap()),
    });
    await expect(reading).rejects.toThrow(LimitError);
    expect(heap[1]! - heap[0]!).toBeLessThan(50_000 * 20);
  });

  it('leaves a request that is too large answerable, under preventCancel', async () => {
    const server = http.createServer((request, response) => {
      readAll(request, { maxBytes: 10, preventCancel: true }).catch((error: Error) => {
        response.writeHead(413).end(error.name);
      });
    });
    const url = `http://${LOOPBACK}:${await listen(server)}`;
    const response = await fetch(url, { method: 'PUT', body: 'x'.repeat(1_000) });
    expect([response.status, await response.text()]).toEqual([413, 'LimitError']);
  });
});

describe('partialBytes', () => {
  it("gives what came before the source's own error, which stays unchanged", async () => {
    const failure = new Error('reset');
    expect(await rejectionOf(readAll(concat([['ab'], failingReader(failure)])))).toBe(failure);
    expect([textOf(partialBytes(failure)), Object.keys(failure)]).toEqual(['ab', []]);
  });

  it('leaves the count on the error of a copy that feeds its source', async () => {
    const middle = new PassThrough();
    const reading = rejectionOf(readAll(middle));
    const failure = await rejectionOf(copy(['abcd'], middle, { maxBytes: 3 }));
    expect(await reading).toBe(failure);
    expect(failure).toMatchObject({ bytesWritten: 3 });
  });

  it('never gives the bytes of another source that failed with the same object', async () => {
    const failure = new Error('shutting down');
    for (const text of ['mine', 'yours']) {
      await rejectionOf(readAll(concat([[text], failingReader(failure)])));
    }
    expect(partialBytes(failure)).toBeUndefined();
  });

  it('gives nothing for any other value', async () => {
    expect(await rejectionOf(readAll(failingReader('text')))).toBe('text');
    for (const value of [new Error('other'), 'text', null])
      expect(partialBytes(value)).toBeUndefined();
  });
});
