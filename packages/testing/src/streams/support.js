// The tables of streams are plain JavaScript, as the soak test uses them too.
import duplexify from 'duplexify';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import pumpify from 'pumpify';
import readableStream2 from 'readable-stream-2';
import readableStream3 from 'readable-stream-3';
import readableStream4 from 'readable-stream-4';
import tarStream from 'tar-stream';
import through from 'through';
import through2 from 'through2';
import { createWebSocketStream, WebSocket, WebSocketServer } from 'ws';

const LOOPBACK = '127.0.0.1';
const ECHO = 'process.stdin.pipe(process.stdout)';

export const ignore = () => {};

export const readableStreams = { 2: readableStream2, 3: readableStream3, 4: readableStream4 };

/** More streams that give out what they are given, with their traits as a source and as a sink. */
export const transforms = [
  // Its `destroy` takes no error, and leaves it looking as if it had ended.
  {
    name: 'through',
    create: () => through(),
    traits: { carriesErrors: false, forgetsFailure: true },
  },
  { name: 'through2', create: () => through2() },
  {
    name: 'duplexify',
    create() {
      const inner = new PassThrough();
      return duplexify(inner, inner);
    },
    traits: { forgetsErrors: true },
  },
  {
    name: 'pumpify',
    create: () => pumpify(new PassThrough(), new PassThrough()),
    traits: { forgetsErrors: true },
  },
];

/** `pipe` that passes a failure on too. `pipeline` would leave listeners, which hide a lack of ours. */
export function feed(from, to) {
  from.on('error', (error) => to.destroy(error));
  from.pipe(to);
  return to;
}

/** Serves `handler` on loopback, and gives its URL. */
export async function serve(handler, defer) {
  const server = http.createServer({ noDelay: true }, handler);
  await once(server.listen(0, LOOPBACK), 'listening');
  defer(() => server.close().closeAllConnections());
  return { server, url: `http://${LOOPBACK}:${server.address().port}` };
}

/** The streams of both ends of a WebSocket. */
export async function webSocketPair(defer) {
  const { server, url } = await serve(undefined, defer);
  const accepting = once(new WebSocketServer({ server }), 'connection');
  const client = new WebSocket(url);
  const [[accepted]] = await Promise.all([accepting, once(client, 'open')]);
  defer(() => [client, accepted].forEach((socket) => socket.terminate()));
  return [client, accepted].map((socket) => createWebSocketStream(socket));
}

/** By name, ways to start something whose `stdout` gives what its `stdin` gets. */
export const echoes = {
  child(defer) {
    const child = spawn(process.execPath, ['-e', ECHO], { stdio: ['pipe', 'pipe', 'ignore'] });
    defer(() => child.kill());
    return child;
  },
  worker(defer) {
    const worker = new Worker(ECHO, { eval: true, stdin: true, stdout: true, execArgv: [] });
    defer(() => worker.terminate());
    return worker;
  },
};

/** A tar archive whose one file holds `bytes`. */
export function archiveOf(bytes, name = 'file') {
  const pack = tarStream.pack();
  pack.entry({ name, mtime: new Date(0) }, Buffer.from(bytes));
  pack.finalize();
  return buffer(pack);
}
