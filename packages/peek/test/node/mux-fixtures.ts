import net from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { destroyedAfterTest, LOOPBACK } from '@x/testing';

/** Answers with its name and all that the client sent, once the client has finished. */
export function namedServer(name: string): net.Server {
  return net.createServer({ allowHalfOpen: true }, (socket) => {
    socket.on('error', () => {}).write(`${name}:`);
    socket.pipe(socket);
  });
}

export function connect(port: number): net.Socket {
  const socket = net.connect({ port, host: LOOPBACK, noDelay: true });
  return destroyedAfterTest(socket.on('error', () => {}));
}

/** Sends each piece in a packet of its own, finishes, and gives the reply. */
export async function exchange(port: number, ...pieces: (string | Uint8Array)[]): Promise<string> {
  const socket = connect(port);
  const reply = text(socket).catch(() => '');
  for (const piece of pieces) {
    socket.write(piece);
    if (pieces.length > 1) await delay(1);
  }
  socket.end();
  return reply;
}

export const closeOf = (socket: net.Socket): Promise<unknown> =>
  new Promise((resolve) => socket.resume().once('close', resolve));

export const connectionCount = (server: net.Server): Promise<number> =>
  new Promise((resolve) => server.getConnections((_error, count) => resolve(count)));

/** Resolves with the arguments of the callback. */
export const close = (server: net.Server): Promise<unknown[]> =>
  new Promise((resolve) => server.close((...args) => resolve(args)));
