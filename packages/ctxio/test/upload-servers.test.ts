import { readAll, UnexpectedEndError, UploadBody } from '@x/ctxio';
import {
  abortListeners,
  digestOf,
  listen,
  liveHeap,
  LOOPBACK,
  rejectionOf,
  ScriptedSource,
  seededBytes,
  textOf,
  until,
} from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { endless } from './streams.ts';

type Send = (
  url: string,
  upload: UploadBody,
  options?: { signal?: AbortSignal; method?: string },
) => Promise<{ status: number | undefined; text(): Promise<unknown> }>;

const clients: Record<string, Send> = {
  fetch: (url, upload, options) => fetch(url, { method: 'PUT', ...options, ...upload.requestInit }),
  'http.request': async (url, upload, options) => {
    const request = http.request(url, { method: 'PUT', ...options });
    upload.sendTo(request);
    const [response] = (await once(request, 'response')) as [http.IncomingMessage];
    return { status: response.statusCode, text: async () => textOf(await readAll(response)) };
  },
};

/** A server that notes how its one request went. By default it answers with a digest. */
async function serve(handle?: http.RequestListener) {
  const seen = { bytes: 0, complete: false, disconnected: false };
  const server = http.createServer((request, response) => {
    request.socket.on('close', () => (seen.disconnected = true));
    request.on('end', () => (seen.complete = true));
    if (handle) return handle(request, response);
    const framing = request.headers['content-length'] ?? request.headers['transfer-encoding'];
    readAll(request, { onProgress: ({ bytes }) => (seen.bytes = bytes) }).then(
      (body) => response.end(`${framing}: ${digestOf(body)}`),
      () => response.destroy(),
    );
  });
  return { url: `http://${LOOPBACK}:${await listen(server)}`, seen };
}

const causeOf = (error: unknown) => (error instanceof TypeError ? error.cause : error);

describe.each(Object.entries(clients))('an upload by %s', (_, send) => {
  it.each([
    ['PUT', undefined],
    ['DELETE', undefined],
    ['PUT', 300_000],
  ])('arrives whole by %s with a length of %s', async (method, length) => {
    const { url } = await serve();
    const bytes = seededBytes(300_000);
    const upload = new UploadBody(bytes, { length });
    const response = await send(url, upload, { method });
    await upload.terminate();
    expect(await response.text()).toBe(`${length ?? 'chunked'}: ${digestOf(bytes)}`);
    expect(upload.bytesSent).toBe(bytes.length);
  });

  it('can be empty', async () => {
    const { url } = await serve();
    const response = await send(url, new UploadBody([], { length: 0 }));
    expect(await response.text()).toMatch(/^0: 0 bytes/);
  });

  it.each(['silent', 'endless'])(
    'can read an early 413 after terminating a %s source',
    async (kind) => {
      let finishAnswer!: () => void;
      const { url, seen } = await serve((_request, response) => {
        response.writeHead(413).write('too ');
        finishAnswer = () => response.end('large');
      });
      const [silent, fast] = [new ScriptedSource().push('a'), endless(65_536)];
      const upload = new UploadBody(kind === 'silent' ? silent : fast.source);
      const response = await send(url, upload);
      await upload.terminate(new Error('refused'));
      const { pulls } = fast.seen;
      await delay(20);
      finishAnswer();
      expect([response.status, await response.text()]).toEqual([413, 'too large']);
      await until(() => seen.disconnected);
      expect([silent.closes + fast.seen.closes, fast.seen.pulls]).toEqual([1, pulls]);
      expect(seen.complete).toBe(false);
    },
  );

  it('can read a 413 from a server that has hung up since', async () => {
    const { url, seen } = await serve((_request, response) => {
      response.writeHead(413, { connection: 'close' }).end('too large');
    });
    const upload = new UploadBody(new ScriptedSource().push('a'));
    const response = await send(url, upload);
    await until(() => seen.disconnected);
    await delay(20);
    await upload.terminate();
    expect([response.status, await response.text()]).toEqual([413, 'too large']);
  });

  it('never looks complete when it is terminated', async () => {
    const { url, seen } = await serve();
    const controller = new AbortController();
    const upload = new UploadBody(new ScriptedSource().push('abc'));
    const sending = rejectionOf(send(url, upload, { signal: controller.signal }));
    await until(() => seen.bytes === 3);
    await upload.terminate();
    await delay(20);
    controller.abort();
    await sending;
    await until(() => seen.disconnected);
    expect(seen.complete).toBe(false);
  });

  it('fails at once if it was terminated before it began', async () => {
    const { url, seen } = await serve();
    const upload = new UploadBody(['abc']);
    await upload.terminate();
    await rejectionOf(send(url, upload));
    expect(seen.complete).toBe(false);
  });

  const failure = new Error('the disk is on fire');
  it.each([
    ['fails', undefined, (source: ScriptedSource) => source.fail(failure), failure],
    ['fails at its length', 4, (source: ScriptedSource) => source.push('d').fail(failure), failure],
    ['is too short', 4, (source: ScriptedSource) => source.end(), expect.any(UnexpectedEndError)],
    [
      'is too long',
      4,
      (source: ScriptedSource) => source.push('d', 'e'),
      expect.objectContaining({ code: 'ERR_LIMIT' }),
    ],
  ])('fails, and never looks complete, when its source %s', async (_how, length, goOn, error) => {
    const { url, seen } = await serve();
    const source = new ScriptedSource().push('abc');
    const sending = rejectionOf(send(url, new UploadBody(source, { length })));
    await until(() => seen.bytes === 3);
    goOn(source);
    expect(causeOf(await sending)).toEqual(error);
    await until(() => seen.disconnected);
    expect(seen).toMatchObject({ bytes: 3, complete: false });
  });

  it.each(['the upload', 'the client'])(
    'is not drained by an abort given to %s',
    async (holder) => {
      let arrived = false;
      const { url, seen } = await serve(() => (arrived = true));
      const controller = new AbortController();
      const options = { signal: controller.signal };
      const fast = endless(65_536);
      const upload = new UploadBody(fast.source, holder === 'the upload' ? options : {});
      const sending = rejectionOf(send(url, upload, holder === 'the client' ? options : {}));
      await until(() => arrived);
      const { pulls } = fast.seen;
      controller.abort();
      expect(await sending).toMatchObject({ name: 'AbortError' });
      await until(() => fast.seen.closes === 1, 5_000);
      expect(fast.seen.pulls - pulls).toBeLessThan(3);
      expect(seen.complete).toBe(false);
    },
  );

  it('is not drained when the connection breaks', async () => {
    const { url } = await serve((request) => request.socket.destroy());
    const fast = endless(65_536);
    const upload = new UploadBody(fast.source);
    await rejectionOf(send(url, upload));
    await upload.terminate();
    expect(fast.seen.closes).toBe(1);
    expect(fast.seen.pulls).toBeLessThan(1_024);
  });

  it('does not keep what it has sent', async () => {
    const { url } = await serve((request, response) =>
      request.resume().on('end', () => response.end()),
    );
    const sent: WeakRef<ArrayBuffer>[] = [];
    let kept = Infinity;
    async function* source() {
      while (sent.length < 200) {
        const chunk = new Uint8Array(65_536);
        sent.push(new WeakRef(chunk.buffer));
        yield chunk;
      }
      await delay(20);
      liveHeap();
      kept = sent.filter((chunk) => chunk.deref()).length;
    }
    await send(url, new UploadBody(source()));
    expect(kept).toBeLessThan(20);
  });
});

describe('sendTo', () => {
  it('fails a request that has no answer when it is terminated', async () => {
    const { url, seen } = await serve();
    const upload = new UploadBody(new ScriptedSource().push('abc'));
    const sending = rejectionOf(clients['http.request']!(url, upload));
    await until(() => seen.bytes === 3);
    const reason = new Error('changed my mind');
    await upload.terminate(reason);
    expect(await sending).toMatchObject({ code: 'ERR_ABORTED', cause: reason });
  });

  it('leaves no listener on the signal, and refuses a second request', async () => {
    const { url } = await serve();
    const { signal } = new AbortController();
    const upload = new UploadBody(['abc'], { signal });
    await (await clients['http.request']!(url, upload)).text();
    await until(() => abortListeners(signal) === 0);
    expect(() => upload.requestInit).toThrow(/serves one request/);
  });
});
