// An echo server with every package in the path: HTTP, HTTPS and frames on one port.
import { RingBuffer } from '@x/bytebuf';
import { TimeoutError } from '@x/core';
import { abortableReader, copy } from '@x/ctxio';
import { IdleConn, watchServer } from '@x/idle-conn';
import { Limiter, limitServer } from '@x/limit-listener';
import { PeekReader, SharedSource } from '@x/peek';
import { matchHttp1, matchPrefix, matchTls, muxServer } from '@x/peek/node';
import { Pool } from '@x/pool';
import { Throttle } from '@x/throttle';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { certificate } from '../../packages/testing/src/certificate.js';
import { CAP, IDLE_TIMEOUT, PREFACE } from './plan.js';

/** Bodies past 32 KiB go through a temporary file. */
async function echoBody(request, response, { signal, spillDirectory }) {
  const body = new SharedSource(request, { signal, spillDirectory, maxMemoryBytes: 32_768 });
  try {
    response.writeHead(200, { 'content-length': await body.size() });
    await copy(body.reader(), response, { signal, stallTimeout: 60_000 });
  } finally {
    await body.close();
  }
}

/** Reads with a timeout so short that many a frame is cancelled halfway. */
async function readFrameImpatiently(reader, counts) {
  for (;;) {
    try {
      return await reader.readFrame({ timeout: 15 });
    } catch (error) {
      if (!(error instanceof TimeoutError && error.kind === 'timeout')) throw error;
      counts.cancelledReads++;
    }
  }
}

/** Echoes each frame's payload, up to an empty frame, through a pooled buffer and a ring. */
async function echoFrames(socket, { signal, pool, counts }) {
  const conn = new IdleConn(socket, { idleTimeout: 60_000 });
  const reader = new PeekReader(abortableReader(conn.reader, signal));
  const ring = new RingBuffer(10_007);
  const fillRing = async () => {
    await reader.skip(PREFACE.length);
    for (let frame; (frame = await readFrameImpatiently(reader, counts))?.length;) {
      const buf = pool.acquire(64).writeBytes(frame);
      await ring.writer.write(buf.view(), { signal }).finally(() => buf.release());
    }
    await ring.writer.close();
  };
  const filling = fillRing().catch((error) => ring.writer.abort(error));
  await copy(ring.reader, conn.writer, { signal }).finally(() =>
    Promise.all([reader.close(), conn.close(), filling]),
  );
}

export async function startServer(spillDirectory) {
  const counts = { peak: 0, handlers: 0, cancelledReads: 0, idled: 0, failures: {} };
  const { signal } = new AbortController();
  const context = { signal, spillDirectory, counts, pool: new Pool({ debug: true }) };
  const handle = (work, stream) => {
    counts.handlers++;
    work
      .catch((error) => {
        const kind = error.code ?? error.stack;
        counts.failures[kind] = (counts.failures[kind] ?? 0) + 1;
        stream.destroy();
      })
      .finally(() => counts.handlers--);
  };
  const onRequest = (request, response) => handle(echoBody(request, response, context), response);
  const onSocket = (socket) => handle(echoFrames(socket, context), socket);
  const routes = [
    { match: matchTls, server: https.createServer(certificate, onRequest) },
    { match: matchHttp1, server: http.createServer(onRequest) },
    { match: matchPrefix(PREFACE), server: net.createServer({ allowHalfOpen: true }, onSocket) },
  ];

  const limiter = new Limiter(CAP);
  const [read, write] = [0, 1].map(() => new Throttle({ bytesPerSecond: 30_000_000 }));
  const open = new Set();
  const throttles = routes.map(({ server }) => {
    server.on('connection', (socket) => {
      open.add(socket.once('close', () => open.delete(socket)));
      counts.peak = Math.max(counts.peak, [...open].filter(({ destroyed }) => !destroyed).length);
    });
    limitServer(server, { limiter });
    watchServer(server, { idleTimeout: IDLE_TIMEOUT, onIdle: () => counts.idled++ });
    const own = { read: 2_000_000, write: 2_000_000 };
    return throttleServer(server, { read, write, perConnection: own, perClient: { write: 1e8 } });
  });

  const front = muxServer(routes, { matchTimeout: IDLE_TIMEOUT });
  await once(front.listen({ port: 0, host: '127.0.0.1', backlog: 4_096 }), 'listening');
  const emitters = [front, ...routes.map(({ server }) => server)];
  return { ...context, front, emitters, limiter, throttles };
}
