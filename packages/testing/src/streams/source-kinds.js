import busboy from 'busboy';
import cloneable from 'cloneable-readable';
import FormData from 'form-data';
import got from 'got';
import highland from 'highland';
import lazystream from 'lazystream';
import { Minipass } from 'minipass';
import MultiStream from 'multistream';
import nodeFetch from 'node-fetch';
import nodeFetch2 from 'node-fetch-2';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';
import streamx from 'streamx';
import superagent from 'superagent';
import { Parser } from 'tar';
import tarStream from 'tar-stream';
import undici from 'undici';
import { ReadableStream } from 'web-streams-polyfill';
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

// In no table: a promise that gave one of its requests would send it.
export { superagent };

const BOUNDARY = 'a boundary that random bytes lack'.replaceAll(' ', '-');

/** A stream of a library, with the bytes piped through it. */
const through = (name, create, traits) => ({
  name,
  over: (input) => feed(input, create()),
  carriesErrors: true,
  ...traits,
});

/** The body of an answer, as `get` gives it. */
const download = (name, get, traits) => ({
  name,
  async over(input, defer) {
    const { url } = await serve((_, response) => feed(input, response).flushHeaders(), defer);
    return get(url, defer);
  },
  ...traits,
});

function dispatcher(defer) {
  const agent = new undici.Agent();
  defer(() => agent.destroy());
  return { dispatcher: agent };
}

/** The file in an archive, as `extractor` gives it. An archive needs all the bytes first. */
const archived = (name, extractor, entryOf) => ({
  name,
  async over(input) {
    const archive = await archiveOf(await buffer(input));
    const extract = extractor().on('error', ignore);
    const entry = once(extract, 'entry');
    extract.end(archive);
    return entryOf(await entry);
  },
  needsAll: true,
});

/**
 * Real sources. `over(input, defer)` gives one that carries the bytes of the Node stream `input`,
 * and passes its clean-ups to `defer`.
 *
 * - `carriesErrors`: it fails with the very error that `input` does.
 * - `forgetsErrors`: once it has emitted its error, it shows only that it is over.
 * - `forgetsFailure`: once it has been destroyed, it looks as if it had ended.
 * - `forgetsEnd`: once it has ended, it shows only that it is over.
 * - `showsNothing`: to destroy it is to end it, and nothing shows that afterwards.
 * - `needsAll`: it exists only once `input` has ended.
 * - `web`: it is a `ReadableStream`.
 */
export const sourceKinds = [
  ...Object.entries(readableStreams).map(([version, library]) =>
    through(`readable-stream ${version}`, () => new library.PassThrough(), {
      forgetsErrors: version < 4,
    }),
  ),
  through('streamx', () => new streamx.PassThrough()),
  through('minipass', () => new Minipass()),
  through('async minipass', () => new Minipass({ async: true })),
  ...transforms.map((kind) => through(kind.name, () => kind.create(), kind.traits)),
  {
    name: 'multistream',
    over: (input) => new MultiStream([input]),
    carriesErrors: true,
    forgetsErrors: true,
  },
  {
    name: 'lazystream',
    over(input) {
      const stream = new lazystream.Readable(() => input);
      // It passes an error on only once it has been read from.
      input.on('error', ignore);
      return stream;
    },
    carriesErrors: true,
    forgetsErrors: true,
  },
  {
    name: 'cloneable-readable',
    over: (input) => cloneable(input),
    carriesErrors: true,
  },
  {
    name: 'highland',
    over: (input) => highland(input),
    carriesErrors: true,
    showsNothing: true,
  },
  {
    name: "busboy's file",
    async over(input) {
      const form = busboy({
        headers: { 'content-type': `multipart/form-data; boundary=${BOUNDARY}` },
      });
      const file = once(form.on('error', ignore), 'file');
      form.write(`--${BOUNDARY}\r\ncontent-disposition: form-data; name=a; filename=a\r\n\r\n`);
      form.end(Buffer.concat([await buffer(input), Buffer.from(`\r\n--${BOUNDARY}--`)]));
      return (await file)[1];
    },
    needsAll: true,
  },
  archived('a tar-stream entry', tarStream.extract, ([, entry]) => entry),
  archived(
    'a tar entry',
    () => new Parser(),
    ([entry]) => entry,
  ),
  {
    name: 'form-data',
    over(input) {
      const form = new FormData();
      // The `append` that it inherits adds no headers around the bytes.
      return Object.getPrototypeOf(FormData.prototype).append.call(form, input);
    },
    carriesErrors: true,
    forgetsErrors: true,
    forgetsEnd: true,
  },
  {
    name: 'zlib',
    over(input) {
      const gzip = zlib.createGzip({ level: 0, flush: zlib.constants.Z_SYNC_FLUSH });
      return feed(feed(input, gzip), zlib.createGunzip());
    },
    carriesErrors: true,
  },
  ...Object.entries(echoes).map(([name, start]) => ({
    name: `a ${name}'s stdout`,
    over(input, defer) {
      const { stdin, stdout } = start(defer);
      input.on('error', (error) => stdout.destroy(error)).pipe(stdin.on('error', ignore));
      return stdout;
    },
    carriesErrors: true,
  })),
  {
    name: "ws's stream",
    async over(input, defer) {
      const [near, far] = await webSocketPair(defer);
      input.on('error', (error) => near.destroy(error)).pipe(far.on('error', ignore));
      return near;
    },
    carriesErrors: true,
  },
  download("undici's request", async (url, defer) => {
    return (await undici.request(url, dispatcher(defer))).body;
  }),
  download(
    "undici's fetch",
    async (url, defer) => (await undici.fetch(url, dispatcher(defer))).body,
    { web: true },
  ),
  download("got's stream", (url) => got.stream(url)),
  download('node-fetch 2', async (url) => (await nodeFetch2(url)).body),
  download('node-fetch 3', async (url) => (await nodeFetch(url)).body),
  {
    name: 'web-streams-polyfill',
    over(input) {
      const chunks = input.on('error', ignore)[Symbol.asyncIterator]();
      return new ReadableStream({
        async pull(controller) {
          const { done, value } = await chunks.next();
          if (done) controller.close();
          else controller.enqueue(value);
        },
        cancel: () => void input.destroy(),
      });
    },
    carriesErrors: true,
    web: true,
  },
];
