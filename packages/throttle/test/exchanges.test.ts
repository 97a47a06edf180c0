import {
  certificate,
  destroyedAfterTest,
  digestOf,
  listen,
  LOOPBACK,
  rejectionOf,
  seededBytes,
  temporaryFolder,
  until,
} from '@x/testing';
import { compression, express, fastify, multer } from '@x/testing/http';
import { ClosedError, Throttle } from '@x/throttle';
import {
  throttleRequest,
  throttleResponse,
  throttleServer,
  throttleSocket,
} from '@x/throttle/node';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { millisecondsOf } from './support.ts';

const BODY = Buffer.from(seededBytes(200_000, 1));
const RATE = 2e6;
/** What BODY takes at RATE, less the burst. */
const LEAST_TIME = 75;
const ca = certificate.cert;

const newThrottle = (bytesPerSecond = RATE) => new Throttle({ bytesPerSecond });

function pausedThrottle() {
  const throttle = newThrottle();
  throttle.pause();
  return throttle;
}

function* endless() {
  for (;;) yield BODY;
}

/** Starts `server`, and gives a function that opens requests on one connection to it. */
async function clientOf(server, kind = 'http') {
  const port = await listen(server);
  if (kind.includes('2')) {
    const url = `${kind === 'http2' ? 'http' : 'https'}://${LOOPBACK}:${port}`;
    const session = destroyedAfterTest(http2.connect(url, { ca }));
    return (path = '/', headers = {}, method = 'POST') => {
      const request = session.request({ ':path': path, ':method': method, ...headers });
      return { request, response: once(request, 'response').then(() => request) };
    };
  }
  const library = kind === 'https' ? https : http;
  const agent = destroyedAfterTest(new library.Agent({ keepAlive: true, maxSockets: 1, ca }));
  return (path = '/', headers = {}, method = 'POST') => {
    const request = library.request({ host: LOOPBACK, port, path, headers, method, agent });
    // After a reset, the request reports it as well as the response.
    request.on('error', () => {});
    return { request, response: once(request, 'response').then(([response]) => response) };
  };
}

async function answerTo({ request, response }, body?) {
  request.end(body);
  return buffer(await response);
}

/** Expects `action` to give `expected` no faster than `throttle` allows, which counts it once. */
async function expectSlowed(throttle, action, expected = BODY) {
  let result;
  expect(await millisecondsOf(async () => (result = await action()))).toBeGreaterThan(LEAST_TIME);
  expect(digestOf(result)).toBe(digestOf(expected));
  expect(throttle.bytesPassed / BODY.length).toBeCloseTo(1, 1);
}

const SERVERS = {
  http: (handler) => http.createServer(handler),
  https: (handler) => https.createServer(certificate, handler),
  'throttled http': (handler) => {
    const server = http.createServer(handler);
    throttleServer(server, { read: 1e9, write: 1e9 });
    return server;
  },
  http2: (handler) => http2.createServer(handler),
  'secure http2': (handler) => http2.createSecureServer(certificate, handler),
};

describe.each(Object.keys(SERVERS))('over %s', (kind) => {
  const serve = (handler) => clientOf(SERVERS[kind](handler), kind);

  describe('throttleResponse', () => {
    it.each(
      Object.entries({
        'one end': (response) => response.end(BODY),
        'a string': (response) => response.end(BODY.toString('hex'), 'hex'),
        'small writes that ignore back-pressure': (response) => {
          for (let at = 0; at < BODY.length; at += 1000)
            response.write(BODY.subarray(at, at + 1000));
          response.end();
        },
        'a pipe': (response) =>
          Readable.from([BODY.subarray(0, 9), BODY.subarray(9)]).pipe(response),
      }),
    )('limits %s, and not the next response', async (_, send) => {
      const throttle = newThrottle();
      const open = await serve((request, response) => {
        if (request.url === '/') throttleResponse(response, throttle);
        send(response);
      });
      await expectSlowed(throttle, () => answerTo(open()));
      throttle.close();
      expect(digestOf(await answerTo(open('/free')))).toBe(digestOf(BODY));
    });

    it('keeps to every limit that it is given, and to each once', async () => {
      const [user, route] = [newThrottle(), newThrottle(1e9)];
      const open = await serve((_, response) => {
        for (const throttle of [user, route, user]) throttleResponse(response, throttle);
        response.end(BODY);
      });
      await expectSlowed(user, () => answerTo(open()));
      expect(route.bytesPassed).toBe(user.bytesPassed);
    });

    it('holds its writer back, and lets go when the client leaves', async () => {
      const throttle = newThrottle(200_000);
      const source = Readable.from(endless(), { objectMode: false });
      let produced = 0;
      const open = await serve((_, response) => {
        throttleResponse(response, throttle);
        pipeline(source, response, () => {});
        source.on('data', ({ length }) => (produced += length));
      });
      const { request, response } = open();
      request.on('error', () => {}).end();
      (await response).resume();
      await until(() => throttle.bytesPassed > 10_000);
      expect(produced - throttle.bytesPassed).toBeLessThan(2 * BODY.length);
      request.destroy();
      await until(() => source.destroyed);
      const passed = throttle.bytesPassed;
      await sleep(30);
      expect(throttle.bytesPassed).toBe(passed);
    });

    it('cuts the response off when the Throttle closes', async () => {
      const throttle = newThrottle(100_000);
      const open = await serve((_, response) => {
        throttleResponse(response, throttle);
        response.end(BODY);
      });
      const failure = rejectionOf(answerTo(open()));
      await until(() => throttle.bytesPassed > 0);
      throttle.close();
      expect((await failure).code).toMatch(/ECONNRESET|ERR_HTTP2_STREAM_ERROR/);
    });
  });

  describe('throttleRequest', () => {
    const readers = Object.entries({
      iteration: buffer,
      events: async (request) => {
        const chunks = [];
        await once(
          request.on('data', (chunk) => chunks.push(chunk)),
          'end',
        );
        return Buffer.concat(chunks);
      },
    });

    it.each(readers)('limits a body read by %s, and not the next', async (_, read) => {
      const throttle = newThrottle();
      const open = await serve(async (request, response) => {
        if (request.url === '/') throttleRequest(request, throttle);
        response.end(await read(request));
      });
      await expectSlowed(throttle, () => answerTo(open(), BODY));
      throttle.close();
      expect(digestOf(await answerTo(open('/free'), BODY))).toBe(digestOf(BODY));
    });

    it.each(readers)('counts what came before it was called, read by %s', async (_, read) => {
      const throttles = [newThrottle(), newThrottle(200_000)];
      const open = await serve(async (request, response) => {
        await until(() => (request.stream ?? request).readableLength >= 10_000);
        throttleRequest(request, throttles[request.url.slice(1)]);
        response.end(await read(request));
      });
      await expectSlowed(throttles[0], () => answerTo(open('/0'), BODY));
      const small = BODY.subarray(0, 10_000);
      expect(digestOf(await answerTo(open('/1'), small))).toBe(digestOf(small));
      expect(throttles[1].bytesPassed).toBe(10_000);
    });

    it('holds the sender back, and fails when the Throttle closes', async () => {
      const throttle = newThrottle(100_000);
      let socket, failure;
      const open = await serve((request) => {
        ({ socket } = request);
        throttleRequest(request, throttle);
        (request.stream ?? request).on('error', (error) => (failure = error));
        request.resume();
      });
      const { request, response } = open();
      response.catch(() => {});
      pipeline(Readable.from(endless()), request, () => {});
      await until(() => throttle.bytesPassed > 15_000);
      expect(socket.bytesRead - throttle.bytesPassed).toBeLessThan(400_000);
      throttle.close();
      await until(() => failure);
      expect(failure).toBeInstanceOf(ClosedError);
    });

    it('does not keep the connection for a body that nobody reads', async () => {
      const throttle = pausedThrottle();
      const open = await serve(async (request, response) => {
        throttleRequest(request, throttle);
        await sleep(20);
        response.end('no');
      });
      for (const _ of [1, 2]) expect(String(await answerTo(open(), BODY))).toBe('no');
    });
  });

  it("throttleSocket refuses a request's socket, and says what to use", async () => {
    const open = await serve((request, response) => {
      try {
        throttleSocket(request.socket, { write: RATE });
      } catch (error) {
        response.write(String(error));
      }
      response.end();
    });
    expect(String(await answerTo(open()))).toMatch(/^TypeError: .* use throttleResponse/);
  });
});

describe('over HTTP/1', () => {
  it('limits only the right one of pipelined responses', async () => {
    const throttle = newThrottle();
    const server = http.createServer((request, response) => {
      if (request.url === '/b') throttleResponse(response, throttle);
      response.end(request.url[1].repeat(BODY.length));
    });
    const socket = net.connect(await listen(server), LOOPBACK);
    const ask = (path, more = '') => `GET /${path} HTTP/1.1\r\nHost: x\r\n${more}\r\n`;
    socket.write(ask('a') + ask('b') + ask('c', 'Connection: close\r\n'));
    const bodies = (await text(socket)).match(/a{99,}|b{99,}|c{99,}/g);
    expect(bodies).toEqual(['a', 'b', 'c'].map((letter) => letter.repeat(BODY.length)));
    expect(throttle.bytesPassed / BODY.length).toBeCloseTo(1, 1);
  });

  it.each(['http', 'https', 'throttled http'])('lets close() wait for it, on %s', async (kind) => {
    const throttle = newThrottle(1e6);
    const server = SERVERS[kind]((_, response) => {
      throttleResponse(response, throttle);
      response.end(BODY);
    });
    server.keepAliveTimeout = 0;
    const { request, response } = (await clientOf(server, kind))();
    request.end();
    const body = buffer(await response);
    await new Promise((resolve) => server.close(resolve));
    expect(digestOf(await body)).toBe(digestOf(BODY));
  });

  it('leaves no hole in what a throttled server sends before a destroy', async () => {
    const server = http.createServer(async (_, response) => {
      throttleResponse(response, { bytesPerSecond: 1e6, burst: 2_000 });
      response.setHeader('content-length', 9_000).write('a'.repeat(8_000));
      await sleep(0);
      response.write('b'.repeat(1_000), () => {});
      await sleep(0);
      response.destroy();
    });
    throttleServer(server, { write: 20_000 });
    const socket = net.connect(await listen(server), LOOPBACK);
    socket.write('GET / HTTP/1.1\r\nHost: x\r\n\r\n');
    expect(await text(socket)).toMatch(/\r\n\r\n(a+|a{8000}b+)$/);
  });
});

describe('over HTTP/2', () => {
  it('slows no other stream, in either direction', async () => {
    const throttle = pausedThrottle();
    const server = http2.createServer(async (request, response) => {
      if (request.url === '/up') throttleRequest(request, throttle);
      if (request.url === '/down') throttleResponse(response, throttle);
      response.end(await buffer(request));
    });
    const open = await clientOf(server, 'http2');
    const held = ['/up', '/down'].map((path) => answerTo(open(path), BODY));
    for (const _ of [1, 2]) expect(digestOf(await answerTo(open(), BODY))).toBe(digestOf(BODY));
    throttle.resume();
    expect((await Promise.all(held)).map(digestOf)).toEqual([BODY, BODY].map(digestOf));
  });

  it.each([1, 2, 50])('takes a bare stream, which ends after %i writes', async (count) => {
    const [up, down] = [newThrottle(1e7), newThrottle()];
    const server = http2.createServer().on('stream', async (stream) => {
      throttleRequest(stream, up);
      throttleResponse(stream, down);
      const body = await buffer(stream.iterator({ destroyOnReturn: false }));
      const size = body.length / count;
      stream.respond();
      for (let at = 0; at + size < body.length; at += size)
        stream.write(body.subarray(at, at + size));
      stream.end(body.subarray(-size));
    });
    const open = await clientOf(server, 'http2');
    await expectSlowed(down, () => answerTo(open(), BODY));
    expect(up.bytesPassed).toBe(BODY.length);
  });

  it('leaves whole a bare stream that has ended already', async () => {
    const server = http2.createServer().on('stream', (stream) => {
      stream.write(BODY.subarray(0, 1));
      stream.end(BODY.subarray(1));
      throttleResponse(stream, RATE);
    });
    const open = await clientOf(server, 'http2');
    expect(digestOf(await answerTo(open()))).toBe(digestOf(BODY));
  });

  it("sends a bare stream's implied headers with its first write, though that is held", async () => {
    const throttle = pausedThrottle();
    const server = http2.createServer().on('stream', (stream) => {
      throttleResponse(stream, throttle);
      stream.write('sent: ');
      stream.end(String(stream.headersSent));
      throttle.resume();
    });
    const open = await clientOf(server, 'http2');
    expect(String(await answerTo(open()))).toBe('sent: true');
  });

  it('sends trailers after the body', async () => {
    const server = http2.createServer((_, response) => {
      throttleResponse(response, RATE);
      response.addTrailers({ digest: digestOf(BODY) });
      response.end(BODY);
    });
    const exchange = (await clientOf(server, 'http2'))();
    const [[trailers], body] = await Promise.all([
      once(exchange.request, 'trailers'),
      answerTo(exchange),
    ]);
    expect(digestOf(body)).toBe(digestOf(BODY));
    expect(trailers.digest).toBe(digestOf(BODY));
  });
});

describe('from middleware', () => {
  const limiting = (limit, throttle) => (request, response, next) => {
    limit(limit === throttleRequest ? request : response, throttle);
    next();
  };

  async function folderWithBody() {
    const folder = await temporaryFolder();
    await writeFile(join(folder, 'body.txt'), BODY);
    return folder;
  }

  it.each(['/body.txt', '/sent'])("limits Express's %s", async (path) => {
    const [throttle, root] = [newThrottle(), await folderWithBody()];
    const app = express()
      .use(limiting(throttleResponse, throttle), express.static(root))
      .get('/sent', (_, response) => response.sendFile('body.txt', { root }));
    const open = await clientOf(http.createServer(app));
    await expectSlowed(throttle, () => answerTo(open(path, {}, 'GET')));
    const part = await answerTo(open(path, { range: 'bytes=5-9' }, 'GET'));
    expect([part, await answerTo(open(path, {}, 'HEAD'))]).toEqual([
      BODY.subarray(5, 10),
      Buffer.alloc(0),
    ]);
  });

  it.each([
    ['before', 'http'],
    ['after', 'http'],
    ['before', 'http2'],
    ['after', 'http2'],
  ])('counts compressed bytes, with compression %s it, over %s', async (order, kind) => {
    const throttle = newThrottle();
    // Half of it compresses to nothing.
    const chunks = [BODY, Buffer.alloc(BODY.length)];
    const both = [compression({ filter: () => true }), limiting(throttleResponse, throttle)];
    const [first, second] = order === 'before' ? both : both.toReversed();
    const server = SERVERS[kind]((request, response) =>
      first(request, response, () =>
        second(request, response, () => Readable.from(chunks).pipe(response)),
      ),
    );
    const open = await clientOf(server, kind);
    const download = async () =>
      gunzipSync(await answerTo(open('/', { 'accept-encoding': 'gzip' })));
    await expectSlowed(throttle, download, Buffer.concat(chunks));
  });

  it.each(['http', 'http2'])(
    "limits Fastify's reply and its body parser, over %s",
    async (kind) => {
      const throttles = { '/bytes': newThrottle(), '/stream': newThrottle(), '/up': newThrottle() };
      const app = fastify({ http2: kind === 'http2' });
      app.addHook('onRequest', async (request, reply) => {
        if (request.url === '/up') throttleRequest(request.raw, throttles[request.url]);
        else throttleResponse(reply.raw, throttles[request.url]);
      });
      app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
      app.get('/bytes', (_, reply) => reply.send(BODY));
      app.get('/stream', (_, reply) => reply.send(Readable.from([BODY])));
      app.post('/up', (request) => request.body);
      await app.ready();
      const open = await clientOf(app.server, kind);
      for (const path of ['/bytes', '/stream']) {
        await expectSlowed(throttles[path], () => answerTo(open(path, {}, 'GET')));
      }
      const headers = { 'content-type': 'application/octet-stream' };
      await expectSlowed(throttles['/up'], () => answerTo(open('/up', headers), BODY));
      const injected = [
        await app.inject('/stream'),
        await app.inject({ method: 'POST', url: '/up', headers, payload: BODY }),
      ];
      expect(injected.map(({ rawPayload }) => digestOf(rawPayload))).toEqual(
        [BODY, BODY].map(digestOf),
      );
    },
  );

  it.each(['http', 'http2'])('limits a proxy both ways, over %s', async (kind) => {
    const [up, down] = [newThrottle(), newThrottle()];
    const upstream = await clientOf(
      http.createServer((request, response) => request.pipe(response)),
    );
    const proxy = SERVERS[kind](async (request, response) => {
      throttleRequest(request, up);
      throttleResponse(response, down);
      const onward = upstream();
      request.pipe(onward.request);
      (await onward.response).pipe(response);
    });
    const open = await clientOf(proxy, kind);
    await expectSlowed(down, () => answerTo(open(), BODY));
    expect(up.bytesPassed).toBe(BODY.length);
  });

  it.each(['http', 'http2'])('limits an upload to multer, over %s', async (kind) => {
    const throttle = newThrottle();
    const form = new FormData();
    form.set('file', new Blob([BODY]));
    const encoded = new Response(form);
    const body = Buffer.from(await encoded.arrayBuffer());
    const headers = { ...Object.fromEntries(encoded.headers), 'content-length': body.length };
    const server = SERVERS[kind]((request, response) => {
      throttleRequest(request, throttle);
      multer().single('file')(request, response, () => response.end(request.file.buffer));
    });
    const open = await clientOf(server, kind);
    await expectSlowed(throttle, () => answerTo(open('/', headers), body));
  });
});

it('throttleSocket takes a socket on which an app keeps a parser of its own', () => {
  const socket = destroyedAfterTest(new net.Socket());
  Object.assign(socket, { parser: { socket } });
  expect(() => throttleSocket(socket, { write: RATE })).not.toThrow();
});

it('names a bad argument', () => {
  const request = new http.IncomingMessage(new net.Socket());
  onTestFinished(() => void request.destroy());
  expect(() => throttleResponse({ raw: {} }, RATE)).toThrow(/response must be .*reply\.raw/);
  expect(() => throttleResponse(request, RATE)).toThrow(/response must be/);
  expect(() => throttleRequest(undefined, RATE)).toThrow(/request must be/);
  expect(() => throttleRequest(request, undefined)).toThrow(/limit must be/);
});
