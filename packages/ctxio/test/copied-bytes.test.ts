import { copiedBytes, copy, readAll } from '@x/ctxio';
import {
  digestOf,
  listen,
  LOOPBACK,
  rejectionOf,
  ScriptedSink,
  ScriptedSource,
  seededBytes,
  temporaryFolder,
} from '@x/testing';
import { createWriteStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, it } from 'vitest';

const failing = (text, error) => new ScriptedSource().push(text).fail(error);
const countAfter = async (source, options, sink = new WritableStream()) =>
  copiedBytes(await rejectionOf(copy(source, sink, options)));

it("counts after a source's own error, which stays as it is", async () => {
  const failure = Object.freeze(new Error('reset'));
  expect(await countAfter(failing('abc', failure))).toBe(3);
  expect(await countAfter(failing('abcde', failure))).toBe(5);
  expect(await countAfter(failing('', new Error('at once')))).toBe(0);
});

it('counts after a failure of any other kind', async () => {
  const fail = () => {
    throw new Error('full');
  };
  expect(await countAfter(['abc'], { maxBytes: 2 })).toBe(2);
  expect(await countAfter(['abc', 'd'], { onProgress: fail })).toBe(3);
  expect(await countAfter(['abc', 'd'], {}, new WritableStream({ close: fail }))).toBe(4);
  expect(await countAfter(['abc'], { signal: AbortSignal.abort() })).toBe(0);
  const stuck = new ScriptedSink().stall();
  const error = await rejectionOf(copy([seededBytes(300_000)], stuck, { timeout: 20 }));
  expect(copiedBytes(error)).toBe(error.bytesWritten);
});

it('is not confused by a readAll inside the source', async () => {
  async function* pages() {
    yield 'abc';
    yield await readAll(failing('x', new Error('reset')));
  }
  expect(await countAfter(pages())).toBe(3);
});

it('gives no count that may be the wrong one', async () => {
  const failure = new Error('shared');
  await Promise.all([countAfter(failing('a', failure)), countAfter(failing('ab', failure))]);
  expect(copiedBytes(failure)).toBeUndefined();
  expect(await countAfter(failing('a', 'no object'))).toBeUndefined();
  expect(copiedBytes(new Error('other'))).toBeUndefined();
});

it('lets a download go on after each reset', async () => {
  const bytes = seededBytes(1_000_000);
  const server = createServer(({ headers }, response) => {
    const start = Number(/\d+/.exec(headers.range)[0]);
    response.writeHead(206, { 'content-length': bytes.length - start });
    if (bytes.length - start <= 300_000) response.end(bytes.subarray(start));
    else response.write(bytes.subarray(start, start + 300_000), () => response.socket.end());
  });
  const url = `http://${LOOPBACK}:${await listen(server)}/`;
  const path = join(await temporaryFolder(), 'file');
  const file = createWriteStream(path);
  let attempts = 0;
  for (let offset = 0; !file.closed && attempts < 100; attempts++) {
    const response = await fetch(url, { headers: { range: `bytes=${offset}-` } });
    await copy(response, file, { preventAbort: true }).catch(
      (error) => (offset += copiedBytes(error)),
    );
  }
  expect(attempts).toBeGreaterThanOrEqual(4);
  expect(digestOf(await readFile(path))).toBe(digestOf(bytes));
});
