import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { Duplex } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import { WebSocket } from 'ws';
import { certificate } from '../certificate.js';
import { destroyedAfterTest, LOOPBACK } from '../fixtures.ts';
import { onFrame, sendFrame } from './frames.ts';
import { type Answer, type Ask, decodeAnswer, encodeAsk } from './service.ts';

/** One connection, opened at once and never reopened. It is destroyed when the test ends. */
export interface Client {
  /** One at a time. Rejects if the connection closes first, or on a status other than 200. */
  ask(ask?: Ask): Promise<Answer>;
  readonly socket: net.Socket;
  readonly closed: Promise<void>;
  close(): void;
}

/** Sets a protocol up on a socket, and gives its way to send a message and get the reply. */
export type Protocol = (socket: net.Socket) => (message: Buffer) => Promise<Buffer>;

const ignore = (): void => {};

export const framed: Protocol = (socket) => {
  let reply: (message: Buffer) => void;
  onFrame(socket, (message) => reply(message));
  return (message) => {
    sendFrame(socket, message);
    return new Promise((resolve) => (reply = resolve));
  };
};

const handleOf = (socket: net.Socket) =>
  (socket as { _handle?: { hasPendingRead?: () => boolean } | null })._handle;

/**
 * Node 24.24 refuses to send a request on a socket with unread input, such as the next message of a
 * handshake. It looks a tick later, so this ends in a turn of its own, where no server writes meanwhile.
 */
async function whenNothingIsUnread(socket: net.Socket): Promise<void> {
  do await new Promise((resolve) => setImmediate(resolve));
  while (handleOf(socket)?.hasPendingRead?.());
}

export const overHttp1: Protocol = (socket) => {
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  Object.assign(agent, { createConnection: () => socket });
  socket.resume();
  return async (message) => {
    if (socket instanceof tls.TLSSocket && handleOf(socket)?.hasPendingRead)
      await whenNothingIsUnread(socket);
    const headers = { 'content-type': 'application/octet-stream' };
    const request = http.request({ agent, method: 'POST', headers }).on('error', ignore);
    const [response] = (await once(request.end(message), 'response')) as [http.IncomingMessage];
    if (response.statusCode !== 200) throw new Error(`Status ${response.statusCode}`);
    return buffer(response);
  };
};

export const overHttp2: Protocol = (socket) => {
  const origin = `${socket instanceof tls.TLSSocket ? 'https' : 'http'}://localhost`;
  const session = http2.connect(origin, { createConnection: () => socket }).on('error', ignore);
  destroyedAfterTest(session);
  return async (message) => buffer(session.request({ ':method': 'POST' }).end(message));
};

export const overWebSocket: Protocol = (socket) => {
  const webSocket = new WebSocket('ws://localhost', { createConnection: () => socket });
  const opened = once(webSocket.on('error', ignore), 'open');
  opened.catch(ignore);
  return async (message) => {
    await opened;
    webSocket.send(message);
    return (await once(webSocket, 'message'))[0] as Buffer;
  };
};

/** A stream, as TLS would take a socket's handle over before the preface has been written to it. */
function prefaced(port: number, preface: string | Uint8Array): Duplex {
  const socket = destroyedAfterTest(net.connect({ port, host: LOOPBACK, noDelay: true }));
  socket.write(preface);
  return Duplex.from({ readable: socket, writable: socket }).on('error', ignore);
}

export function connect(
  port: number,
  protocol: Protocol,
  secure: boolean,
  preface?: string | Uint8Array,
): Client {
  const ALPNProtocols = [protocol === overHttp2 ? 'h2' : 'http/1.1'];
  const route = preface && secure ? { socket: prefaced(port, preface) } : { port };
  const socket = secure
    ? tls.connect({ ...route, host: LOOPBACK, ca: certificate.cert, ALPNProtocols })
    : net.connect({ port, host: LOOPBACK });
  if (preface && !secure) socket.write(preface);
  destroyedAfterTest(socket).setNoDelay(true).on('error', ignore);
  const closed = new Promise<void>((resolve) => socket.on('close', () => resolve()));
  // A reply that came just ahead of the close gets a moment to be parsed.
  const cutOff = closed.then(() => new Promise((resolve) => setImmediate(resolve)));
  const send = protocol(socket);
  return {
    socket,
    closed,
    close: () => socket.destroy(),
    ask: (ask = {}) =>
      new Promise((resolve, reject) => {
        send(encodeAsk(ask)).then(decodeAnswer).then(resolve, reject);
        void cutOff.then(() => reject(new Error('The connection closed')));
      }),
  };
}
