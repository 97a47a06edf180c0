import { watchServer, watchSocket } from '@x/idle-conn';
import { listen, until, useFakeClock } from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import { Duplex, PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { deliver, LATEST, pass, rawClient, TIMEOUT, watchedServer } from './support.ts';

const minRate = { bytesPerSecond: 100, gracePeriod: TIMEOUT };
const limits = { idleTimeout: TIMEOUT, readTimeout: TIMEOUT, minRate };
const head = (...headers: string[]) =>
  ['POST / HTTP/1.1', 'Host: x', ...headers, '\r\n'].join('\r\n');
const UPGRADE = head('Connection: upgrade', 'Upgrade: test');

describe('an HTTP/1 connection', () => {
  async function open(server: http.Server, options: object = limits) {
    const watched = await watchedServer(server, options);
    const client = rawClient(watched.port);
    const { socket } = await watched.firstConnection();
    return { ...watched, client, socket, send: (text: string) => deliver(client, socket, text) };
  }

  it('is dropped for trickling the headers of a later request', async () => {
    const server = http.createServer((_, response) => response.end());
    const { send, client, told } = await open(server);
    await Promise.all([send(head()), once(client, 'data')]);
    for (const letter of 'POST / HTTP') {
      if (told.length === 0) await send(letter);
      await pass(TIMEOUT / 4);
    }
    expect(told).toMatchObject([{ error: { kind: 'rate' } }]);
  });

  it('is idle when a body stops halfway, though the handler has not answered', async () => {
    const { send, told } = await open(http.createServer(() => {}));
    await send(`${head('Content-Length: 10')}half`);
    await pass(LATEST);
    expect(told).toHaveLength(1);
  });

  it('is not idle while the handler is not yet reading a large body', async () => {
    const { client, socket, told } = await open(http.createServer(() => {}));
    client.write(head('Content-Length: 9999999') + 'x'.repeat(1_000_000));
    await until(() => socket.isPaused());
    await pass(10 * TIMEOUT);
    expect(told).toEqual([]);
  });

  it('is not idle until it has been told to continue', async () => {
    const server = http.createServer();
    const asked = once(server, 'checkContinue');
    const { send, told } = await open(server);
    await send(head('Content-Length: 10', 'Expect: 100-continue'));
    await pass(10 * TIMEOUT);
    expect(told).toEqual([]);
    (await asked)[1].writeContinue();
    await pass(LATEST);
    expect(told).toHaveLength(1);
  });

  it('is not idle while a response streams slowly, and is once it has ended', async () => {
    const server = http.createServer();
    const asked = once(server, 'request');
    const { send, told } = await open(server);
    await send(head());
    const [, response] = await asked;
    response.write('event');
    await pass(10 * TIMEOUT);
    await once(response.end(), 'close');
    await pass(TIMEOUT - 1);
    expect(told).toEqual([]);
    await pass(LATEST - TIMEOUT);
    expect(told).toHaveLength(1);
  });

  it('is not idle while its upgrade is decided, and then keeps all limits but minRate', async () => {
    const server = http.createServer().on('upgrade', () => {});
    const { send, socket, told } = await open(server, { idleTimeout: 5 * TIMEOUT, minRate });
    await send(UPGRADE);
    await pass(20 * TIMEOUT);
    socket.write('HTTP/1.1 101 Switching Protocols\r\n\r\n');
    await pass(5 * TIMEOUT - 1);
    expect(told).toEqual([]);
    await pass(TIMEOUT);
    expect(told).toMatchObject([{ error: { kind: 'idle' } }]);
  });

  it('is not idle while an upgrade is decided that follows another request', async () => {
    const server = http.createServer((_, response) => response.end()).on('upgrade', () => {});
    const { send, client, socket, told } = await open(server);
    await Promise.all([send(head()), once(client, 'data')]);
    await send(UPGRADE);
    await pass(10 * TIMEOUT);
    expect(told).toEqual([]);
    socket.write('HTTP/1.1 101 Switching Protocols\r\n\r\n');
    await pass(LATEST);
    expect(told).toHaveLength(1);
  });

  it('waits for the handler that calls watchSocket on its own request', async () => {
    useFakeClock();
    const server = http.createServer();
    rawClient(await listen(server)).write(head());
    const [request, response] = await once(server, 'request');
    watchSocket(request.socket, limits);
    await pass(10 * TIMEOUT);
    expect(request.socket.destroyed).toBe(false);
    await once(response.end(), 'close');
    await pass(LATEST);
    expect(request.socket.destroyed).toBe(true);
  });

  it('passes unwatched if it is a stream that counts no bytes', async () => {
    const server = http.createServer((_, response) => response.end());
    const { told } = await watchedServer(server, limits);
    const [input, output] = [new PassThrough(), new PassThrough()];
    server.emit(
      'connection',
      Duplex.from({ readable: input, writable: output }).on('error', () => {}),
    );
    await pass(10 * TIMEOUT);
    input.write(head());
    expect(String(await once(output, 'data'))).toContain('200 OK');
    expect(told).toEqual([]);
  });
});

describe('watchServer', () => {
  it('refuses what is no server, and bad options before it touches the server', () => {
    const server = http.createServer();
    expect(() => watchServer({} as never, limits)).toThrow(/server must be/);
    expect(() => watchServer(server, { idleTimeout: -1 })).toThrow(RangeError);
    expect(Object.hasOwn(server, 'emit')).toBe(false);
    expect(() => watchServer(server, limits).watchOf({} as never)).toThrow(/socket must be/);
  });
});
