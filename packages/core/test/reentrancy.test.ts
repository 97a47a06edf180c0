import { AbortError, ClosedError, toReader } from '@x/core';
import { abortListeners, textOf, turns, utf8 } from '@x/testing';
import { PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';

describe("a read that the source's own code interrupts", () => {
  it("delivers the chunk whose 'data' listener aborted it", async () => {
    const controller = new AbortController();
    const stream = new PassThrough().on('data', () => controller.abort());
    const read = toReader(stream).read({ signal: controller.signal });
    stream.write('a');
    expect(textOf(await read)).toBe('a');
  });

  it('rejects when a pull aborts it, and leaves that chunk for the next', async () => {
    const controller = new AbortController();
    const reader = toReader(
      (async function* () {
        controller.abort();
        yield utf8('a');
      })(),
    );
    await expect(reader.read({ signal: controller.signal })).rejects.toThrow(AbortError);
    expect([textOf(await reader.read()), abortListeners(controller.signal)]).toEqual(['a', 0]);
  });

  it('rejects when a pull closes the reader', async () => {
    const stream = new ReadableStream({ pull: () => void reader.close() }, { highWaterMark: 0 });
    const reader = toReader(stream);
    await turns();
    await expect(reader.read()).rejects.toThrow(ClosedError);
  });
});
