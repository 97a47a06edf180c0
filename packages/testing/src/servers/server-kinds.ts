import express from 'express';
import fastify from 'fastify';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import tls from 'node:tls';
import { WebSocketServer } from 'ws';
import { certificate } from '../certificate.js';
import {
  type Client,
  connect,
  framed,
  overHttp1,
  overHttp2,
  overWebSocket,
  type Protocol,
} from './clients.ts';
import { onFrame, sendFrame } from './frames.ts';
import { onRequest, serve } from './service.ts';

/** A kind of server that the stages must work on, with a client that speaks its protocol. */
export interface ServerKind {
  readonly name: string;
  readonly protocol: 'raw' | 'http1' | 'http2' | 'ws';
  readonly secure: boolean;
  /** Not yet listening. */
  create(): Promise<net.Server>;
  /** `preface` goes out first, ahead of TLS, as a proxy's header does. */
  connect(port: number, preface?: string | Uint8Array): Client;
}

const protocols: Record<ServerKind['protocol'], Protocol> = {
  raw: framed,
  http1: overHttp1,
  http2: overHttp2,
  ws: overWebSocket,
};

function onSocket(socket: net.Socket): void {
  socket.on('error', () => {});
  onFrame(socket, async (message) => sendFrame(socket, await serve(message, socket)));
}

function webSocketServer(): net.Server {
  const server = http.createServer();
  new WebSocketServer({ server }).on('connection', (webSocket, { socket }) => {
    webSocket.on('error', () => {});
    webSocket.on('message', async (message: Buffer) =>
      webSocket.send(await serve(message, socket)),
    );
  });
  return server;
}

async function fastifyServer(): Promise<net.Server> {
  const app = fastify({ bodyLimit: 2 ** 30 });
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  app.post('/', (request) => serve(request.body as Buffer, request.socket));
  await app.ready();
  return app.server;
}

function kind(
  name: string,
  protocol: ServerKind['protocol'],
  secure: boolean,
  create: () => net.Server | Promise<net.Server>,
): ServerKind {
  return {
    name,
    protocol,
    secure,
    create: async () => create(),
    connect: (port, preface) => connect(port, protocols[protocol], secure, preface),
  };
}

/** For `describe.each`. */
export const serverKinds: readonly ServerKind[] = [
  kind('net', 'raw', false, () => net.createServer(onSocket)),
  kind('tls', 'raw', true, () => tls.createServer(certificate, onSocket)),
  kind('http', 'http1', false, () => http.createServer(onRequest)),
  kind('https', 'http1', true, () => https.createServer(certificate, onRequest)),
  kind('http2', 'http2', false, () => http2.createServer(onRequest)),
  kind('secure http2', 'http2', true, () => http2.createSecureServer(certificate, onRequest)),
  kind('ws', 'ws', false, webSocketServer),
  kind('Express', 'http1', false, () => http.createServer(express().post('/', onRequest))),
  kind('Fastify', 'http1', false, fastifyServer),
];
