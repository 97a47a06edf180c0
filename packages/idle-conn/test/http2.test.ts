import { watchSocket } from '@x/idle-conn';
import {
  certificate,
  destroyedAfterTest,
  listen,
  LOOPBACK,
  temporaryFolder,
  until,
  useFakeClock,
} from '@x/testing';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import http2 from 'node:http2';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { idleLog, LATEST, pass, passUntil, settled, TIMEOUT, watchedServer } from './support.ts';

const minRate = { bytesPerSecond: 100, gracePeriod: TIMEOUT };
const limits = { idleTimeout: TIMEOUT, readTimeout: TIMEOUT, minRate };

describe.each(['http', 'https'])('an HTTP/2 connection over %s', (scheme) => {
  const createServer = () =>
    scheme === 'http' ? http2.createServer() : http2.createSecureServer(certificate);
  const connect = (port: number) =>
    destroyedAfterTest(
      http2
        .connect(`${scheme}://${LOOPBACK}:${port}`, { ca: certificate.cert })
        .on('error', () => {}),
    );

  async function open(options: object = { ...limits, writeTimeout: TIMEOUT }) {
    const server = createServer();
    const watched = await watchedServer(server, options);
    const session = connect(watched.port);
    const ask = async (method = 'GET') => {
      const request = session.request({ ':method': method }).on('error', () => {});
      const [stream] = (await once(server, 'stream')) as [http2.ServerHttp2Stream];
      return { request, stream };
    };
    const { accepted } = await watched.firstConnection();
    const quiet = () => settled(() => accepted.bytesRead + accepted.bytesWritten);
    return { ...watched, server, session, ask, quiet };
  }

  it.each(['end', 'respondWithFile'])('is idle when flow control holds up %s', async (how) => {
    const { ask, told, quiet } = await open({ writeTimeout: TIMEOUT });
    const body = new Uint8Array(1_000_000);
    const file = join(await temporaryFolder(), 'body');
    await writeFile(file, body);
    const { stream } = await ask();
    if (how === 'end') stream.end(body);
    else stream.respondWithFile(file);
    await quiet();
    await passUntil(() => told.length > 0);
    expect(told).toMatchObject([{ direction: 'write' }]);
    await until(() => stream.destroyed);
  });

  it.each(['GET', 'HEAD'])('stays for one %s at work beside a stuck stream', async (method) => {
    const { ask, told, quiet } = await open();
    (await ask()).stream.end(new Uint8Array(1_000_000));
    await ask(method);
    await quiet();
    await pass(10 * TIMEOUT);
    expect(told).toEqual([]);
  });

  it.each([
    ['checkContinue', { ':method': 'POST', expect: '100-continue' }, 'writeContinue'],
    ['connect', { ':method': 'CONNECT', ':authority': 'localhost:1' }, 'flushHeaders'],
  ])('is not idle until its %s listener has answered', async (event, headers, answer) => {
    const { server, session, told, quiet } = await open();
    server.on('request', () => {});
    session.request(headers).on('error', () => {});
    const [, response] = await once(server, event);
    await quiet();
    await pass(10 * TIMEOUT);
    expect(told).toEqual([]);
    response[answer]();
    await quiet();
    await passUntil(() => told.length > 0);
  });

  it('is not idle while the handler is not yet reading a large body', async () => {
    const { ask, told, quiet } = await open();
    const { request, stream } = await ask('POST');
    request.write(new Uint8Array(1_000_000));
    await until(() => stream.readableLength >= 65_535 || stream.state.localWindowSize === 0);
    await quiet();
    await pass(10 * TIMEOUT);
    expect(told).toEqual([]);
  });

  it('is found by the socket proxies of its session and of a request', async () => {
    const { server, ask, watch, sockets } = await open();
    const [[request], { stream }] = await Promise.all([once(server, 'request'), ask()]);
    const own = watch.watchOf(sockets[0]!);
    expect(own).toBeDefined();
    expect(watch.watchOf(request.socket)).toBe(own);
    expect(watch.watchOf(stream.session!.socket)).toBe(own);
    const proxy = stream.session!.socket;
    await once(stream.session!.destroy() ?? sockets[0]!, 'close');
    expect([watch.watchOf(request.socket), watch.watchOf(proxy)]).toEqual([undefined, undefined]);
  });

  it('waits for the handler that calls watchSocket on its own request', async () => {
    useFakeClock();
    const server = createServer();
    connect(await listen(server))
      .request()
      .on('error', () => {})
      .resume();
    const [request, response] = await once(server, 'request');
    const { told, onIdle } = idleLog();
    const watch = watchSocket(request.socket, { ...limits, onIdle });
    await until(() => watch.timesOutIn === Infinity);
    await pass(10 * TIMEOUT);
    expect(told).toEqual([]);
    response.end();
    await passUntil(() => told.length > 0);
  });

  it('is not idle to a client that is behind with its reading', async () => {
    const { ask, session, quiet } = await open({});
    const { request, stream } = await ask();
    const watch = watchSocket(session.socket, { idleTimeout: TIMEOUT });
    expect(watch.timesOutIn).toBe(TIMEOUT);
    stream.write(new Uint8Array(1_000_000));
    await until(() => watch.timesOutIn === Infinity);
    await quiet();
    await pass(10 * TIMEOUT);
    expect(session.destroyed).toBe(false);
    request.resume();
    await until(() => stream.writableLength === 0);
    await passUntil(() => session.destroyed);
  });

  it('can be closed by watchSocket, given the proxy of its session', async () => {
    const { ask, sockets, quiet } = await open({});
    const { stream, request } = await ask();
    watchSocket(stream.session!.socket, { idleTimeout: TIMEOUT });
    stream.respond({}, { endStream: true });
    await once(request.resume(), 'close');
    await quiet();
    await pass(LATEST);
    expect(sockets[0]!.destroyed).toBe(true);
  });
});
