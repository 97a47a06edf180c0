import { toReadableStream } from '@x/core';
import { toNodeReadable } from '@x/core/node';
import { copy, limitReader, readAll, TimeoutError } from '@x/ctxio';
import { digestOf, seededBytes, temporaryFolder, textOf } from '@x/testing';
import { afterTest, serve, superagent } from '@x/testing/streams';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { PassThrough, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { resumingCopy } from './streams.ts';

describe('a request of superagent, which starts only when it is piped', () => {
  const body = Buffer.from(seededBytes(300_000));

  it.each([pipeline, copy, resumingCopy])('gives its body to %o', async (move) => {
    const { url } = await serve((request, response) => {
      if (request.url === '/') response.writeHead(302, { location: '/body' }).end();
      else response.setHeader('content-encoding', 'gzip').end(gzipSync(body));
    }, afterTest);
    const sink = new PassThrough();
    const [bytes] = await Promise.all([buffer(sink), move(superagent.get(url), sink)]);
    expect(digestOf(bytes)).toBe(digestOf(body));
  });

  it('fails if the server hangs up', async () => {
    const { url } = await serve(({ socket }) => socket.destroy(), afterTest);
    await expect(readAll(superagent.get(url))).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  it('fails if its body is cut off', async () => {
    const { url } = await serve(
      (_, response) => response.write('half', () => response.destroy()),
      afterTest,
    );
    // superagent itself would throw the error, from a response that has no listener.
    const request = superagent.get(url).on('response', (answer) => answer.on('error', () => {}));
    await expect(readAll(request)).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  it('is aborted with the call', async () => {
    const { server, url } = await serve(undefined, afterTest);
    const controller = new AbortController();
    const reading = readAll(superagent.get(url), controller);
    const [, response] = await once(server, 'request');
    controller.abort(new TimeoutError());
    await Promise.all([expect(reading).rejects.toThrow(TimeoutError), once(response, 'close')]);
  });
});

it.each([
  ['toNodeReadable', toNodeReadable],
  ['toReadableStream', toReadableStream],
])('the end of %s over a limitReader leaves the whole stream open', async (_, convert) => {
  const archive = new PassThrough();
  archive.write('abcdef');
  await pipeline(convert(limitReader(archive, 3)), new PassThrough());
  expect(textOf(await readAll(archive.end()))).toBe('def');
});

it('closes a hand-written Reader at the end of toNodeReadable', async () => {
  const close = vi.fn(async () => {});
  const reader = { read: async () => null, close, async *[Symbol.asyncIterator]() {} };
  await pipeline(toNodeReadable(reader), new PassThrough());
  expect(close).toHaveBeenCalledOnce();
});

it("leaves a hand-written Writer's own flush alone", async () => {
  const [done, flush] = [async () => {}, vi.fn()];
  await copy(['a'], { write: done, close: done, abort: done, flush }, { preventClose: true });
  expect(flush).not.toHaveBeenCalled();
});

it('is not failed by an error that a source emits by hand once it is torn down', async () => {
  const source = new PassThrough();
  const sink = new Writable({ write: (_chunk, _encoding, done) => done(new Error('full')) });
  source.write('a');
  await expect(copy(source, sink)).rejects.toThrow('full');
  expect([source.closed, source.emit('error', new Error('cancelled'))]).toEqual([true, false]);
});

describe('node:stream/iter', () => {
  it('has sources that give arrays of chunks', async () => {
    const [a, b] = [Buffer.from('a'), Buffer.from('b')];
    expect(textOf(await readAll([[a, b], [], [a]]))).toBe('aba');
    await expect(readAll([[1, 2]])).rejects.toThrow(/Each chunk must be bytes/);
  });

  const flag = '--experimental-stream-iter';
  it.runIf(process.allowedNodeEnvironmentFlags.has(flag))('reads and writes files', async () => {
    const program = `
      import { copy, readAll } from '@x/ctxio';
      import { open } from 'node:fs/promises';
      import { push } from 'node:stream/iter';
      const path = process.argv[1] + '/file';
      const [text, autoClose] = ['€'.repeat(100_000), true];
      await copy([text], (await open(path, 'w')).writer({ autoClose }));
      const bytes = await readAll((await open(path)).pull({ autoClose }));
      const { writer, readable } = push();
      const failure = await copy([text, text], writer, { timeout: 20 }).catch((error) => error);
      const seen = await readAll(readable).catch((error) => error);
      console.log(Buffer.from(bytes).toString() === text, failure.code, seen === failure);`;
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [flag, '--input-type=module', '--eval', program, await temporaryFolder()],
      { cwd: new URL('..', import.meta.url), timeout: 30_000 },
    );
    expect(stdout).toBe('true ERR_TIMEOUT true\n');
  });
});
