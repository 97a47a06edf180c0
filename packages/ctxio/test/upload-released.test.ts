import { BaseReader, toReadableStream, toReader } from '@x/core';
import { toNodeReadable } from '@x/core/node';
import { concat, limitReader, readAll, TimeoutError, UploadBody } from '@x/ctxio';
import { isPending, listen, rejectionOf, turns, until } from '@x/testing';
import { readableStreams } from '@x/testing/streams';
import { createReadStream } from 'node:fs';
import http from 'node:http';
import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';

function gate() {
  let open;
  return Object.assign(new Promise((resolve) => (open = resolve)), { open });
}

const generatorOf = (step, cleanUp) =>
  (async function* () {
    try {
      await step();
      yield 'a';
    } finally {
      await cleanUp();
    }
  })();

const sources = {
  'a generator': generatorOf,
  'a generator under other readers': (...steps) => concat([limitReader(generatorOf(...steps), 9)]),
  'a Node stream': (...steps) => Readable.from(generatorOf(...steps)),
  'a Node stream that emits no close': (...steps) =>
    Readable.from(generatorOf(...steps), { emitClose: false }),
  'a Web stream': (...steps) => ReadableStream.from(generatorOf(...steps)),
  toReadableStream: (...steps) => toReadableStream(generatorOf(...steps)),
  toNodeReadable: (...steps) => toNodeReadable(generatorOf(...steps)),
  'a BaseReader': (step, cleanUp) =>
    new (class extends BaseReader {
      pull = () => step().then(() => 'a');
      override release = () => void cleanUp();
    })(),
};

describe('released', () => {
  it.each(Object.entries(sources))(
    'waits for the step and the clean-up of %s',
    async (name, open) => {
      const [step, cleanUp] = [gate(), gate()];
      let started = false;
      const upload = new UploadBody(
        open(
          () => {
            started = true;
            return step;
          },
          () => cleanUp,
        ),
      );
      const reading = rejectionOf(upload.reader.read());
      await until(() => started);
      await Promise.all([upload.terminate(), reading]);
      const released = upload.released();
      await expect(upload.released({ timeout: 5 })).rejects.toThrow(TimeoutError);
      step.open();
      // That one's clean-up does not wait for its step, and `terminate` has waited for it.
      expect(await isPending(released)).toBe(name !== 'a BaseReader');
      cleanUp.open();
      await released;
    },
  );

  it('waits for an end or a terminate, and then for the file to be closed', async () => {
    const file = createReadStream(import.meta.filename);
    const upload = new UploadBody(file);
    const released = upload.released();
    expect(await isPending(released)).toBe(true);
    await readAll(upload.reader);
    await released;
    expect(file.closed).toBe(true);
  });

  it('waits for the close of readable-stream 3', async () => {
    let close;
    const destroy = (_, done) => (close = done);
    const upload = new UploadBody(new readableStreams[3].Readable({ destroy }));
    await upload.terminate();
    const released = upload.released();
    expect(await isPending(released)).toBe(true);
    close();
    await released;
  });

  it('resolves after a source or its clean-up has failed', async () => {
    const fail = () => Promise.reject(new Error('broken'));
    const upload = new UploadBody(toReader(generatorOf(fail, fail)));
    await rejectionOf(upload.reader.read());
    await expect(upload.released()).resolves.toBeUndefined();
  });
});

it("lets readAll give up on a fetch's answer that the upload's signal no longer reaches", async () => {
  const server = http.createServer((_, response) => response.write('never ends'));
  const controller = new AbortController();
  const { signal } = controller;
  const upload = new UploadBody(['a'], { signal });
  const url = `http://127.0.0.1:${await listen(server)}`;
  const response = await fetch(url, { method: 'PUT', ...upload.requestInit });
  const reading = rejectionOf(readAll(response, { signal }));
  for (let i = 0; i < 3; i++, await turns()) globalThis.gc!();
  controller.abort();
  expect(await reading).toMatchObject({ name: 'AbortError' });
});
