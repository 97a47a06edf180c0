// Each undocumented field of Node's that is used: that it is there, and what happens without it.
import * as internals from '../src/node/server/node-internals.ts';
import { isDisconnected, layerBelow, resetOnClose } from '../src/support/transport.ts';
import { addConnectionStage } from '@x/core/node';
import {
  certificate,
  destroyedAfterTest,
  listen,
  LOOPBACK,
  socketPair,
  turns,
  until,
} from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { Duplex, PassThrough } from 'node:stream';
import tls from 'node:tls';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const FLOOD = 24 * 2 ** 20;

function warnings() {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([message]) => message);
}

async function send(server: net.Server, text: string) {
  const client = destroyedAfterTest(net.connect(await listen(server), LOOPBACK));
  client.on('error', () => {}).write(text);
  return client;
}

async function exchange() {
  const server = http.createServer();
  await send(server, 'POST / HTTP/1.1\r\nHost: a\r\n\r\n');
  const [request, response] = await once(server, 'request');
  return { request, response };
}

async function http2Stream() {
  const server = http2.createServer();
  const client = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${await listen(server)}`));
  client.request().on('error', () => {});
  const [[socket], [stream]] = await Promise.all([
    once(server, 'connection'),
    once(server, 'stream'),
  ]);
  return { socket, stream };
}

describe('Node still has', () => {
  it('the socket below TLS', async () => {
    const [, socket] = await socketPair();
    const secure = destroyedAfterTest(new tls.TLSSocket(socket, { isServer: true }));
    expect(layerBelow(secure)).toBe(socket);
  });

  it('the stream below TLS', () => {
    const stream = new PassThrough();
    const secure = destroyedAfterTest(new tls.TLSSocket(stream as never, { isServer: true }));
    expect(layerBelow(layerBelow(secure)!)).toBe(stream);
  });

  it("the socket behind HTTP/2's proxy", async () => {
    const { socket, stream } = await http2Stream();
    expect(internals.socketBehind(stream.session.socket) === socket).toBe(true);
  });

  it('the socket behind an upgrade that has a body', async () => {
    const server = http.createServer();
    const head = 'Connection: upgrade\r\nUpgrade: x\r\nContent-Length: 9';
    await send(server, `POST / HTTP/1.1\r\nHost: a\r\n${head}\r\n\r\n`);
    const [request, given] = await once(server, 'upgrade');
    expect(internals.socketBehind(destroyedAfterTest(given)) === request.socket).toBe(true);
  });

  it('a place where TLS is started, and where its handshake waits for the app', async () => {
    const warned = warnings();
    const pauses: boolean[] = [];
    const server = tls.createServer({ ...certificate, SNICallback: (_, goOn) => goOn(null) });
    let below: unknown;
    const listener = (layer: tls.TLSSocket, socket: Duplex) => {
      if (internals.serverOf(socket) !== server) return;
      below = socket;
      internals.onHandshakePause(layer, (paused) => pauses.push(paused));
    };
    // The server keeps it alive.
    internals.onTlsLayer(Object.assign(server, { listener }).listener);
    const options = { host: LOOPBACK, servername: 'localhost', rejectUnauthorized: false };
    destroyedAfterTest(tls.connect({ ...options, port: await listen(server) }));
    const [[socket]] = await Promise.all([
      once(server, 'connection'),
      once(server, 'secureConnection'),
    ]);
    expect([below === socket, pauses.slice(-2), warned()]).toEqual([true, [true, false], []]);
  });

  it('a way to see a reset without reading', async () => {
    const [peer, socket] = await socketPair();
    peer.write(Buffer.alloc(200_000));
    await until(() => socket.readableLength >= socket.readableHighWaterMark);
    expect(isDisconnected(socket)).toBe(false);
    peer.resetAndDestroy();
    await until(() => isDisconnected(socket));
  });

  it('a way to stop reading and to read the end again', async () => {
    const [peer, socket] = await socketPair();
    const push = vi.spyOn(socket, 'push').mockReturnValue(false);
    peer.end();
    await until(() => push.mock.calls.length === 1);
    internals.suspendReads(socket)();
    await until(() => push.mock.calls.length === 2);
    expect(push.mock.calls).toEqual([[null], [null]]);
  });

  it('a way to forget a read, so that the next one starts the handle again', async () => {
    const [peer, socket] = await socketPair();
    const endSuspension = internals.suspendReads(socket);
    internals.forgetRead(socket);
    endSuspension();
    await new Promise((resolve) => peer.write('late', resolve));
    await turns(3);
    expect(socket.bytesRead).toBe(0);
    expect(String((await once(socket, 'data'))[0])).toBe('late');
  });

  it('a way to take back an end that waits behind unread bytes', async () => {
    const [peer, socket] = await socketPair();
    peer.end('unread');
    await until(() => internals.hasReceivedEnd(socket));
    expect(internals.takeEndBack(socket)).toBe(true);
    await once(socket, 'data');
    await turns(3);
    expect(socket.readableEnded).toBe(false);
  });

  it('counters that move during one write', async () => {
    const [peer, socket] = await socketPair();
    socket.on('error', () => {}).write(Buffer.alloc(FLOOD));
    const queued = internals.wireOf(socket).writeQueueSize;
    expect(queued).toBeLessThan(FLOOD);
    peer.resume();
    await until(() => internals.wireOf(socket).writeQueueSize < queued);
    expect(internals.wireOf(socket).bytesWritten).toBe(FLOOD);
  });

  it('the counters below TLS', async () => {
    const port = await listen(tls.createServer(certificate));
    const client = destroyedAfterTest(tls.connect({ port, host: LOOPBACK, ca: certificate.cert }));
    await once(client, 'secureConnect');
    expect([client.bytesRead, internals.wireOf(client).bytesRead > 0]).toEqual([0, true]);
  });

  it('the flag that the end has come, behind unread bytes', async () => {
    const [peer, socket] = await socketPair();
    peer.end('unread');
    await until(() => internals.hasReceivedEnd(socket));
    expect(socket.readableEnded).toBe(false);
  });

  it("a way to join a socket's buffered chunks", async () => {
    const [peer, socket] = await socketPair();
    for (const [index, letter] of ['a', 'b', 'c'].entries()) {
      peer.setNoDelay().write(letter);
      await until(() => socket.readableLength > index);
    }
    socket.read(1);
    internals.joinBufferedChunks(socket);
    expect([String(socket.read()), socket.readableLength]).toEqual(['bc', 0]);
  });

  it('a handle that reads for its successor, though its reads were suspended', async () => {
    const [peer, socket] = await socketPair();
    const kept = new Promise<net.Socket>((resolve) => internals.keepDescriptor(socket, resolve));
    internals.suspendReads(socket);
    socket.write('a');
    socket.destroy();
    const successor = await kept;
    peer.resume().end();
    await once(successor, 'close');
    expect(successor.destroyed).toBe(true);
  });

  it('a handle that can outlive its socket', async () => {
    const [peer, socket] = await socketPair();
    const kept = new Promise<net.Socket>((resolve) => internals.keepDescriptor(socket, resolve));
    socket.write('a');
    await once(socket.destroy(), 'close');
    const successor = await kept;
    successor.write('b');
    await until(() => peer.readableLength === 2);
    peer.end('discarded');
    await once(successor, 'close');
    expect([String(peer.read()), successor.readableLength]).toEqual(['ab', 0]);
  });

  it("a server's pauseOnConnect", () => {
    expect(internals.pausesOnConnect(net.createServer({ pauseOnConnect: true }))).toBe(true);
  });

  it('the server of a socket', async () => {
    const [, socket] = await socketPair();
    expect(internals.serverOf(socket)).toBeInstanceOf(net.Server);
  });

  it('the response of a socket', async () => {
    const { request, response } = await exchange();
    expect(internals.httpMessageOf(request.socket)).toBe(response);
  });

  it('the session of a socket, and its streams', async () => {
    const { socket, stream } = await http2Stream();
    const { session, streams, pendingStreams } = internals.sessionRecordOf(socket)!;
    expect([session === stream.session, streams.get(1) === stream]).toEqual([true, true]);
    expect(pendingStreams.size).toBe(0);
  });
});

describe('without its field', () => {
  it('the counters are the public ones, with one warning', () => {
    const warned = warnings();
    const state = { localPort: 1, writableLength: 5, bytesRead: 2, bytesWritten: 7 };
    const socket = new net.Socket();
    for (const [name, value] of Object.entries(state))
      Object.defineProperty(socket, name, { value });
    internals.wireOf(socket);
    expect(internals.wireOf(socket)).toEqual({ bytesRead: 2, bytesWritten: 7, writeQueueSize: 5 });
    expect(warned()).toEqual([expect.stringMatching(/writeQueueSize/)]);
  });

  it('the end counts once it has been read', () => {
    expect(internals.hasReceivedEnd({ readableEnded: true } as Duplex)).toBe(true);
  });

  it('an end stays, and a read that cannot be forgotten is warned of', () => {
    const warned = warnings();
    const socket = { readableLength: 1 } as Duplex;
    internals.forgetRead(socket);
    expect(internals.takeEndBack(socket)).toBe(false);
    expect(warned()).toEqual([expect.stringMatching(/pauseOnConnect/)]);
  });

  it('a peer counts as connected', () => {
    expect(isDisconnected(new net.Socket())).toBe(false);
  });

  it('the pauses of a handshake are warned of', () => {
    const warned = warnings();
    internals.onHandshakePause({ _handle: {} } as never, () => {});
    expect(warned()).toEqual(Array(3).fill(expect.stringMatching(/handshake/)));
  });

  it('the layer below TLS and the response of a socket are warned of', () => {
    const warned = warnings();
    const server = net.createServer();
    addConnectionStage(server, 'idle', { accept() {} });
    const socket = Object.assign(new net.Socket(), { encrypted: true });
    server.emit('secureConnection', socket);
    server.emit('request', { socket }, Object.assign(new PassThrough(), { socket }));
    expect(warned()).toEqual([expect.stringMatching(/_parent/), expect.stringMatching(/_httpM/)]);
  });

  it('a close is an ordinary one', async () => {
    const [stream, adopt] = [new Duplex(), vi.fn<() => void>()];
    internals.keepDescriptor(stream as net.Socket, adopt);
    await once(stream.destroy(), 'close');
    expect(adopt).not.toHaveBeenCalled();
  });

  it("a server's options and a session's streams are warned of", () => {
    const warned = warnings();
    expect(internals.pausesOnConnect({} as net.Server)).toBe(false);
    expect(internals.sessionRecordOf({ session: { goaway() {} } } as never)).toBeUndefined();
    expect(warned()).toEqual([expect.stringMatching(/options/), expect.stringMatching(/HTTP\/2/)]);
  });
});

describe('an HTTP client', () => {
  it('shows its response on its request', async () => {
    const port = await listen(http.createServer((_, response) => response.write('hello')));
    const request = http.get({ host: LOOPBACK, port, agent: false });
    expect((request as internals.SentRequest).res).toBe(null);
    const [response] = await once(request, 'response');
    destroyedAfterTest(response.socket);
    expect((request as internals.SentRequest).res).toBe(response);
  });
});

describe('forgetLookAhead', () => {
  it('makes a stream that was peeked at one that nobody has read', () => {
    const stream = new PassThrough().end('early');
    stream.unshift(stream.read(1));
    expect(stream.readableDidRead).toBe(true);
    internals.forgetLookAhead(stream);
    expect(stream.readableDidRead).toBe(false);
  });
});

describe('resetOnClose', () => {
  it('makes the close a reset', async () => {
    const [peer, socket] = await socketPair();
    resetOnClose(socket);
    const [[error]] = await Promise.all([once(peer, 'error'), once(socket.destroy(), 'close')]);
    expect(error).toMatchObject({ code: 'ECONNRESET' });
  });

  it('leaves the close of a stream without such a handle as it is', async () => {
    const stream = new PassThrough();
    resetOnClose(stream);
    expect(await once(stream.destroy(), 'close')).toEqual([]);
  });
});
