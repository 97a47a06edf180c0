import { TimeoutError, toReader, toWriter } from '@x/core';
import { collect, listenerCounts, textOf, turns, utf8 } from '@x/testing';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { IncomingMessage, ServerResponse } from 'node:http';
import { Socket } from 'node:net';
import { PassThrough, Readable, Writable } from 'node:stream';
import { describe, expect, it } from 'vitest';

describe("a child's output", () => {
  const print = (text) => spawn(process.execPath, ['-e', `process.stdout.write('${text}')`]);

  it('is kept when the child exits between two reads', async () => {
    const child = print('abc');
    const reader = toReader(child.stdout);
    await Promise.all([reader.read({ max: 1 }), once(child, 'exit')]);
    await turns(2);
    expect(textOf(await collect(reader))).toBe('bc');
  });

  it('can be drained once it is handed back', async () => {
    const child = print('abc');
    const listeners = listenerCounts(child.stdout);
    await toReader(child.stdout).handBack();
    expect(listenerCounts(child.stdout)).toEqual(listeners);
    await once(child, 'close');
  });
});

it.each([
  ['a Web stream', (next) => new ReadableStream({ pull: (queue) => queue.enqueue(next()) })],
  [
    'an object-mode Node stream',
    (next) =>
      new Readable({
        objectMode: true,
        read() {
          this.push(next());
        },
      }),
  ],
])('times out on %s of only empty chunks, and reads on', async (_, streamOf) => {
  // Bounded, so that a starved timeout fails the test instead of hanging it.
  let emptyChunks = 1_000_000;
  await using reader = toReader(streamOf(() => (emptyChunks-- > 0 ? '' : 'a')));
  await expect(reader.read({ timeout: 1 })).rejects.toThrow(TimeoutError);
  emptyChunks = 3_000;
  expect(textOf(await reader.read())).toBe('a');
});

describe('an async iterable that is no iterator', () => {
  const viewOf = (queue) => ({
    async *[Symbol.asyncIterator]() {
      while (queue.length > 0) yield queue.shift();
    },
  });

  it('keeps bytes that were put back after its end, and is then iterated afresh', async () => {
    const queue = ['ab'];
    const view = viewOf(queue);
    const reader = toReader(view);
    reader.unread(await collect(reader));
    expect(textOf(await collect(toReader(view)))).toBe('ab');
    queue.push('c');
    expect(textOf(await collect(toReader(view)))).toBe('c');
  });

  it('shares its unread bytes with the iterator that it gives', async () => {
    const iterator = viewOf(['ab'])[Symbol.asyncIterator]();
    await toReader({ [Symbol.asyncIterator]: () => iterator }).read({ max: 1 });
    expect(textOf(await collect(toReader(iterator)))).toBe('b');
  });
});

describe('a Node sink', () => {
  it.each(['close', 'abort'])('takes more writes after %s if it is stdout', async (method) => {
    const stdout = Object.assign(new PassThrough(), { _isStdio: true });
    const listeners = listenerCounts(stdout);
    for (const text of ['a', 'b']) {
      await toWriter(stdout).write(utf8(text));
      await toWriter(stdout)[method]();
    }
    expect(listenerCounts(stdout)).toEqual(listeners);
    expect([String(stdout.read(2)), stdout.writable]).toEqual(['ab', true]);
  });

  it('reports an error that comes from a slow close', async () => {
    const error = new Error('could not sync');
    const sink = new Writable({ destroy: (_, done) => void setTimeout(done, 120, error) });
    await expect(toWriter(sink).close()).rejects.toBe(error);
  });

  it('is not waited on for a write that it refused by throwing', async () => {
    const response = new ServerResponse(new IncomingMessage(new Socket()));
    response.strictContentLength = true;
    response.setHeader('content-length', 1).flushHeaders();
    const writer = toWriter(response);
    await expect(writer.write(utf8('abc'))).rejects.toThrow(/content-length/);
    await expect(writer.write(utf8(''), { timeout: 1_000 })).resolves.toBeUndefined();
  });
});
