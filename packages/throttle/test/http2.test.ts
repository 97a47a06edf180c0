// Each HTTP/2 stream has gates of its own, on the accounts of its connection.
import {
  certificate,
  destroyedAfterTest,
  digestOf,
  listen,
  LOOPBACK,
  seededBytes,
  temporaryFolder,
  turns,
  until,
} from '@x/testing';
import { Throttle } from '@x/throttle';
import {
  throttleRequest,
  throttleResponse,
  throttleServer,
  throttleSocket,
} from '@x/throttle/node';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import http2 from 'node:http2';
import net from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it, onTestFinished } from 'vitest';
import { millisecondsOf } from './support.ts';

const BODY = Buffer.from(seededBytes(150_000));
const RATE = { bytesPerSecond: 2e6, burst: 10_000 };
const SLOW = ((BODY.length - RATE.burst) / RATE.bytesPerSecond) * 1000;
const POST = { ':method': 'POST' };

const connect = (port) =>
  destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${port}`).on('error', () => {}));

const [DATA, HEADERS, RST_STREAM, SETTINGS] = [0, 1, 3, 4];
const [END_STREAM, END_HEADERS] = [1, 4];

/** A frame with a payload of less than 256 bytes. */
const frame = (type, flags, stream, payload) =>
  Buffer.from([0, 0, payload.length, type, flags, 0, 0, 0, stream, ...payload]);
/** Short header fields, as HPACK's literals. */
const fieldsOf = (fields) =>
  Object.entries(fields).flatMap((field) =>
    [0].concat(field.flatMap((text) => [text.length, ...Buffer.from(text)])),
  );
const headOf = (path) => fieldsOf({ ...POST, ':scheme': 'http', ':authority': 'a', ':path': path });

async function fileWithBody() {
  const path = join(await temporaryFolder(), 'body');
  await writeFile(path, BODY);
  return path;
}

/** All that a client learns of one stream. */
async function outcomeOf(request) {
  const seen = { headers: {}, trailers: {}, error: undefined };
  const chunks = [];
  request
    .on('response', (headers) => (seen.headers = { ...headers, date: 'date' in headers }))
    .on('trailers', (trailers) => (seen.trailers = { ...trailers }))
    .on('data', (chunk) => chunks.push(chunk))
    .on('error', ({ code }) => (seen.error = code));
  await new Promise((resolve) => request.on('close', resolve));
  return { ...seen, body: digestOf(Buffer.concat(chunks)), code: request.rstCode };
}

const GUARDS = Object.entries({
  throttleServer: (server, write) => throttleServer(server, { write }),
  throttleResponse: (server, write) =>
    server.prependListener('stream', (stream) => throttleResponse(stream, write)),
  both: (server, write) => {
    throttleServer(server, { write: { bytesPerSecond: 3e6, burst: 3_000 } });
    server.prependListener('stream', (stream) => throttleResponse(stream, write));
  },
});

describe.each(GUARDS)('under %s', (_, guard) => {
  async function serve(handler, isGuarded = true) {
    const server = http2.createServer().on('stream', handler);
    if (isGuarded) guard(server, new Throttle(RATE));
    return connect(await listen(server));
  }

  it.each(['respondWithFile', 'respondWithFD'])('%s sends at the rate', async (method) => {
    const path = await fileWithBody();
    const file = await open(path);
    onTestFinished(() => file.close());
    const client = await serve((stream) => stream[method](method.endsWith('FD') ? file.fd : path));
    let body;
    const took = await millisecondsOf(async () => (body = await buffer(client.request())));
    expect([digestOf(body), took > SLOW]).toEqual([digestOf(BODY), true]);
  });

  it.each(
    Object.entries({
      'a range of a file': (stream, path) =>
        stream.respondWithFile(path, { a: 'b' }, { offset: 5, length: 70_000 }),
      'a range past its end': (stream, path) =>
        stream.respondWithFile(path, {}, { offset: 149_000, length: 70_000 }),
      'a file with trailers': (stream, path) => {
        stream.on('wantTrailers', () => stream.sendTrailers({ last: 'word' }));
        stream.respondWithFile(path, {}, { waitForTrailers: true });
      },
      'headers from statCheck': (stream, path) =>
        stream.respondWithFile(path, {}, { statCheck: (stat, to) => void (to.size = stat.size) }),
      'an answer from statCheck': (stream, path) =>
        stream.respondWithFile(path, {}, { statCheck: () => stream.respond({ ':status': 304 }) }),
      'a missing file': (stream, path) => stream.respondWithFile(`${path}.not`),
      'a folder, with onError': (stream, path) =>
        stream.respondWithFile(join(path, '..'), {}, { onError: ({ code }) => stream.end(code) }),
      'a FileHandle, and then end': (stream, _, file) => {
        stream.respondWithFD(file, {}, { offset: 100 });
        stream.end();
      },
      'a range from statCheck': (stream, _, { fd }) =>
        stream.respondWithFD(fd, {}, { statCheck: (_, __, range) => void (range.length = 9) }),
      'a bad descriptor': (stream) => stream.respondWithFD(999_999),
      'a bad option': (stream, path) => {
        try {
          stream.respondWithFile(path, {}, { statCheck: 'no' });
        } catch ({ code }) {
          stream.end(code);
        }
      },
      'a short body, and then destroy': (stream) => {
        stream.write(BODY.subarray(0, 30_000));
        setImmediate(() => stream.destroy());
      },
      'a short body, and then an error': (stream) => {
        stream.write(BODY.subarray(0, 30_000));
        setImmediate(() => stream.destroy(Object.assign(new Error(), { code: 'OURS' })));
      },
      'a short body, and then close': (stream) => {
        stream.write(BODY.subarray(0, 30_000));
        setImmediate(() => stream.close());
      },
    }),
  )('%s is as on a bare server', async (_, respond) => {
    const path = await fileWithBody();
    const outcomes = [];
    for (const isGuarded of [false, true]) {
      const file = await open(path);
      onTestFinished(() => file.close());
      const errors = [];
      const client = await serve((stream) => {
        respond(
          stream.on('error', ({ code }) => errors.push(code)),
          path,
          file,
        );
      }, isGuarded);
      outcomes.push([await outcomeOf(client.request()), errors]);
    }
    expect(outcomes[1]).toEqual(outcomes[0]);
  });

  it.skipIf(process.platform === 'win32')('respondWithFile sends a FIFO', async () => {
    const path = join(await temporaryFolder(), 'fifo');
    execFileSync('mkfifo', [path]);
    const client = await serve((stream) => stream.respondWithFile(path));
    const [body] = await Promise.all([buffer(client.request()), writeFile(path, BODY)]);
    expect(digestOf(body)).toBe(digestOf(BODY));
  });

  it.skipIf(!existsSync('/proc/self/fd'))('a file is closed when its client leaves', async () => {
    const path = await fileWithBody();
    const isOfFile = (fd) =>
      existsSync(`/proc/self/fd/${fd}`) && readlinkSync(`/proc/self/fd/${fd}`) === path;
    const isOpen = () => readdirSync('/proc/self/fd').some(isOfFile);
    const request = (await serve((stream) => stream.respondWithFile(path))).request();
    await once(request.pause(), 'response');
    expect(isOpen()).toBe(true);
    request.close(http2.constants.NGHTTP2_CANCEL);
    await until(() => !isOpen());
  });

  it('a stream closes when its client resets it with no error', async () => {
    let closed = false;
    const client = await serve((stream) => stream.on('close', () => (closed = true)).end(BODY));
    const request = client.request();
    await once(request, 'data');
    request.close();
    await until(() => closed);
    expect(closed).toBe(true);
  });
});

describe('throttleServer', () => {
  it('limits a pushed stream', async () => {
    const server = http2.createServer().on('stream', (stream) => {
      stream.pushStream({ ':path': '/pushed' }, (_, pushed) => pushed.end(BODY));
      stream.end();
    });
    throttleServer(server, { write: RATE });
    const client = connect(await listen(server));
    let body;
    const took = await millisecondsOf(async () => {
      client.request().resume();
      body = await buffer((await once(client, 'stream'))[0]);
    });
    expect([digestOf(body), took > SLOW]).toEqual([digestOf(BODY), true]);
  });

  it('gives a connection one part of the limit, which its streams share', async () => {
    const server = http2.createServer().on('stream', (stream) => {
      stream.on('error', () => {}).end(Buffer.alloc(5e6));
    });
    const limits = throttleServer(server, { write: 1e6 });
    const port = await listen(server);
    const [one, many] = [connect(port), connect(port)];
    const counts = [0, 0, 0, 0, 0];
    for (const [index, client] of [one, many, many, many, many].entries()) {
      client
        .request()
        .on('error', () => {})
        .on('data', ({ length }) => (counts[index] += length));
    }
    await until(() => counts.every(Boolean));
    counts.fill(0);
    const before = limits.write.bytesPassed;
    await until(() => limits.write.bytesPassed > before + 500_000);
    const total = counts.reduce((sum, count) => sum + count);
    expect(counts[0] / total).toBeGreaterThan(0.35);
    expect(Math.min(...counts) / total).toBeGreaterThan(0.05);
  });

  it('keeps the trailers of a stream that waits, and drops one that is reset meanwhile', async () => {
    const seen = [];
    const server = http2.createServer().on('stream', (stream, headers) => {
      stream.on('trailers', ({ last }) => seen.push(headers[':path'], last)).resume();
      stream.respond({}, { endStream: true });
    });
    const limits = throttleServer(server, {});
    limits.read.pause();
    // In one write, as a paused server reads no more, and would hear of a later reset too late.
    const sent = Buffer.concat([
      Buffer.from('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n'),
      frame(SETTINGS, 0, 0, []),
      frame(HEADERS, END_HEADERS, 1, headOf('/reset')),
      frame(RST_STREAM, 0, 1, [0, 0, 0, http2.constants.NGHTTP2_INTERNAL_ERROR]),
      frame(HEADERS, END_HEADERS, 3, headOf('/kept')),
      frame(DATA, 0, 3, Buffer.from('body')),
      frame(HEADERS, END_HEADERS | END_STREAM, 3, fieldsOf({ last: 'word' })),
    ]);
    const accepted = once(server, 'connection');
    destroyedAfterTest(net.connect(await listen(server), LOOPBACK))
      .resume()
      .write(sent);
    const [socket] = await accepted;
    await until(() => socket.bytesRead === sent.length);
    await turns(2);
    expect(seen).toEqual([]);
    limits.read.resume();
    await until(() => seen.length > 0);
    expect(seen).toEqual(['/kept', 'word']);
  });
});

it.each([1e6, 1])(
  'throttleRequest at %i B/s lets streams close whose bodies go unread',
  async (rate) => {
    let open = 0;
    const server = http2.createServer((request, response) => {
      open++;
      request.stream.on('close', () => open--);
      throttleRequest(request, rate);
      response.writeHead(401).end();
    });
    const client = connect(await listen(server));
    for (const size of [25_000, 40_000, 60_000]) {
      await once(client.request(POST).end(BODY.subarray(0, size)).resume(), 'close');
    }
    await until(() => open === 0);
    expect(open).toBe(0);
  },
);

describe('a peer that sends a whole body, and then closes its session', () => {
  const ca = certificate.cert;

  function upload(port) {
    const session = destroyedAfterTest(http2.connect(`https://${LOOPBACK}:${port}`, { ca }));
    const request = session.request(POST).end(BODY);
    request.resume().on('close', () => session.close());
  }

  function answerEarly(stream) {
    stream.respond({ ':status': 202 }, { endStream: true });
    return stream;
  }

  it('has it all delivered under throttleServer', async () => {
    const server = http2.createSecureServer(certificate);
    throttleServer(server, { read: { ...RATE, bytesPerSecond: 500_000 } });
    upload(await listen(server));
    const [stream] = await once(server, 'stream');
    expect(digestOf(await buffer(answerEarly(stream)))).toBe(digestOf(BODY));
  });

  it('has it all delivered under throttleRequest', async () => {
    const server = http2.createSecureServer(certificate);
    upload(await listen(server));
    const [stream] = await once(server, 'stream');
    throttleRequest(stream, { ...RATE, bytesPerSecond: 500_000 });
    expect((await outcomeOf(answerEarly(stream))).body).toBe(digestOf(BODY));
  });

  it('has it all delivered to a throttled client', async () => {
    const server = http2.createSecureServer(certificate).on('stream', (stream) => {
      stream.end(BODY.subarray(0, 30_000)).session.close();
    });
    const socket = throttleSocket(net.connect(await listen(server), LOOPBACK), { read: 200_000 });
    const createConnection = () =>
      tls.connect({ socket, ca, host: LOOPBACK, ALPNProtocols: ['h2'] });
    const session = destroyedAfterTest(http2.connect('https://localhost', { createConnection }));
    expect(await buffer(session.request())).toHaveLength(30_000);
  });
});
