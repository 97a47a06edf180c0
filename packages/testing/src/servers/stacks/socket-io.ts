import http from 'node:http';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { onTestFinished } from 'vitest';
import { LOOPBACK } from '../../fixtures.ts';
import { serve } from '../service.ts';
import { clientOf, type ServerStack } from './stack.ts';

/** With the client's choice of transports. By default it polls first, and then upgrades. */
export function socketIo(transports: ('polling' | 'websocket')[]): ServerStack {
  return {
    name: `socket.io over ${transports.join(' and ')}`,
    create() {
      const server = http.createServer();
      const sockets = new Server(server);
      sockets.on('connection', (socket) => {
        const peer = { remoteAddress: socket.handshake.address };
        socket.on('ask', async (message: Buffer, ack) => ack(await serve(message, peer)));
      });
      onTestFinished(() => void sockets.engine.close());
      return server;
    },
    connect(port) {
      const options = { transports, forceNew: true, reconnection: false, timeout: 60_000 };
      const socket = io(`http://${LOOPBACK}:${port}`, options);
      return clientOf(
        (message) => socket.emitWithAck('ask', message),
        () => void socket.close(),
      );
    },
  };
}
