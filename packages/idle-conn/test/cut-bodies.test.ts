import { certificate, destroyedAfterTest, LOOPBACK, until } from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it } from 'vitest';
import { FLOOD, passUntil, TIMEOUT, watchedServer } from './support.ts';

const LIMITS = { idleTimeout: TIMEOUT };

describe.each([
  { name: 'TCP', raw: net, web: http },
  { name: 'TLS', raw: tls, web: https },
])('a watch over $name', ({ raw, web }) => {
  const dial = (port) =>
    destroyedAfterTest(raw.connect({ port, host: LOOPBACK, ca: certificate.cert }));

  it('resets a connection whose output it cuts short', async () => {
    let accepted;
    const server = raw.createServer(certificate, (socket) => {
      accepted = socket.end(Buffer.alloc(FLOOD));
    });
    const client = dial((await watchedServer(server, LIMITS)).port);
    await until(() => accepted);
    await passUntil(() => accepted.closed);
    // Node's reads can miss a reset that comes behind unread bytes. A write cannot.
    client.on('error', () => {});
    const failure = await new Promise((resolve) => client.write('x', resolve));
    expect(failure).toMatchObject({ code: 'ECONNRESET' });
  });

  it('resets one in the middle of a response that only the close would end', async () => {
    const server = web.createServer(certificate, (_, response) => response.write('part'));
    const { port, sockets } = await watchedServer(server, LIMITS);
    const client = dial(port);
    client.write('POST / HTTP/1.0\r\nContent-Length: 10\r\n\r\nhalf');
    await once(client, 'data');
    const failure = once(client, 'end').catch((error) => error);
    await passUntil(() => sockets[0].closed);
    expect(await failure).toMatchObject({ code: 'ECONNRESET' });
  });

  it('ends one that is sent a goodbye by onIdle', async () => {
    const onIdle = (socket) => socket.end('bye');
    const server = raw.createServer(certificate, (socket) => socket.write('hello, '));
    const { port, sockets } = await watchedServer(server, { ...LIMITS, onIdle });
    const client = dial(port);
    await once(client, 'readable');
    await passUntil(() => sockets[0].closed);
    expect(await new Promise((resolve) => client.write('x', resolve))).toBeFalsy();
    expect(String(await buffer(client))).toBe('hello, bye');
  });

  it('ends one that has been sent all', async () => {
    const server = raw.createServer(certificate, (socket) => socket.write('all'));
    const { port, sockets } = await watchedServer(server, LIMITS);
    const client = dial(port);
    await once(client, 'readable');
    await passUntil(() => sockets[0].closed);
    expect(String(await buffer(client))).toBe('all');
  });
});

it('fails an HTTP/2 response that a watch cuts short', async () => {
  const server = http2.createServer((_, response) => response.write('part'));
  const { port, sockets } = await watchedServer(server, LIMITS);
  const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${port}`));
  const stream = session.on('error', () => {}).request({ ':method': 'POST' });
  await once(stream, 'data');
  const ending = once(stream, 'end').catch((error) => error);
  await passUntil(() => sockets[0].closed);
  expect(await ending).toBeInstanceOf(Error);
});

it('fails an HTTP/2 upload that a watch cuts short', async () => {
  const server = http2.createServer();
  const { port, sockets } = await watchedServer(server, LIMITS);
  const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${port}`));
  session
    .on('error', () => {})
    .request({ ':method': 'POST' })
    .on('error', () => {})
    .write('part');
  const [stream] = await once(server, 'stream');
  await once(stream, 'data');
  const ending = once(stream, 'end').catch((error) => error);
  await passUntil(() => sockets[0].closed);
  expect(await ending).toBeInstanceOf(Error);
});
