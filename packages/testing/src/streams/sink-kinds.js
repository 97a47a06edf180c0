import compression from 'compression';
import express from 'express';
import { Minipass } from 'minipass';
import { once } from 'node:events';
import http from 'node:http';
import zlib from 'node:zlib';
import streamx from 'streamx';
import { Parser } from 'tar';
import tarStream from 'tar-stream';
import { WritableStream } from 'web-streams-polyfill';
import {
  archiveOf,
  echoes,
  feed,
  ignore,
  readableStreams,
  serve,
  transforms,
  webSocketPair,
} from './support.js';

/** A stream of a library, whose bytes are piped on. */
const through = (name, create, traits) => ({
  name,
  into(output) {
    const stream = create();
    output.on('error', (error) => stream.destroy(error));
    stream.pipe(output);
    return stream;
  },
  carriesErrors: true,
  inMemory: true,
  ...traits,
});

const expressResponse = (name, middleware) => ({
  name,
  async into(output, defer) {
    const app = express().use(middleware);
    const answering = new Promise((resolve) => app.use((_, response) => resolve(response)));
    const { url } = await serve(app, defer);
    const request = http.get(url, { headers: { 'accept-encoding': 'gzip' }, agent: false });
    output.on('error', () => request.destroy());
    request.on('error', ignore).on('response', (body) => {
      const zipped = body.headers['content-encoding'] === 'gzip';
      feed(zipped ? feed(body, zlib.createGunzip()) : body, output);
    });
    return (await answering).type('text');
  },
});

/**
 * Real sinks. `into(output, defer)` gives one whose bytes end up in the Node stream `output`, and
 * passes its clean-ups to `defer`.
 *
 * - `carriesErrors`: it fails with the very error that `output` does.
 * - `forgetsErrors`: once it has emitted its error, it shows only that it is over.
 * - `forgetsFailure`: once it has been destroyed, it looks as if it had finished.
 * - `showsNothing`: nothing shows that it has finished or failed, and `pipeline` then waits for ever.
 * - `encode`: makes the one input that it takes for some bytes.
 * - `inMemory`: no socket, pipe or thread is on the way.
 * - `web`: it is a `WritableStream`.
 */
export const sinkKinds = [
  ...Object.entries(readableStreams).map(([version, { PassThrough }]) =>
    through(`readable-stream ${version}`, () => new PassThrough(), { forgetsErrors: version < 4 }),
  ),
  through('streamx', () => new streamx.PassThrough()),
  through('minipass', () => new Minipass()),
  ...transforms.map((kind) => through(kind.name, () => kind.create(), kind.traits)),
  {
    name: "tar-stream's extract",
    into(output) {
      const extract = tarStream.extract().on('entry', (_, entry, next) => {
        entry.on('error', ignore).on('end', next).pipe(output);
      });
      output.on('error', (error) => extract.destroy(error));
      return extract;
    },
    encode: archiveOf,
    inMemory: true,
    carriesErrors: true,
  },
  {
    name: "tar's parser",
    into(output) {
      const parser = new Parser({ onReadEntry: (entry) => entry.pipe(output) });
      output.on('error', (error) => parser.abort(error));
      return parser;
    },
    encode: archiveOf,
    inMemory: true,
    carriesErrors: true,
    showsNothing: true,
  },
  expressResponse('an Express response', (_request, _response, next) => next()),
  expressResponse('an Express response with compression', compression({ level: 1 })),
  {
    name: 'zlib',
    into(output) {
      const gzip = zlib.createGzip({ level: 0 });
      output.on('error', (error) => gzip.destroy(error));
      gzip.pipe(zlib.createGunzip()).pipe(output);
      return gzip;
    },
    inMemory: true,
    carriesErrors: true,
  },
  ...Object.entries(echoes).map(([name, start]) => ({
    name: `a ${name}'s stdin`,
    into(output, defer) {
      const { stdin, stdout } = start(defer);
      stdout.pipe(output.on('error', (error) => stdin.destroy(error)));
      return stdin;
    },
    carriesErrors: true,
  })),
  {
    name: "ws's stream",
    async into(output, defer) {
      const [near, far] = await webSocketPair(defer);
      far.on('error', ignore).pipe(output.on('error', (error) => near.destroy(error)));
      return near;
    },
    carriesErrors: true,
  },
  {
    name: 'web-streams-polyfill',
    into: (output) =>
      new WritableStream({
        start: (controller) => void output.on('error', (error) => controller.error(error)),
        write: async (chunk) => void (output.write(chunk) || (await once(output, 'drain'))),
        close: async () => void (await once(output.end(), 'finish')),
        abort: () => void output.destroy(),
      }),
    carriesErrors: true,
    inMemory: true,
    web: true,
  },
];
