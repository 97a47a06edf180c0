import { certificate, destroyedAfterTest, listen, LOOPBACK, socketPair, until } from '@x/testing';
import { LimitError, Throttle } from '@x/throttle';
import {
  throttleAgent,
  throttleRequest,
  throttleResponse,
  throttleServer,
  throttleSocket,
} from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import tls from 'node:tls';
import { describe, expect, it } from 'vitest';

const QUOTA = 1_000_003;
const BODY = Buffer.alloc(1_500_000);
const withQuota = (quota = QUOTA) => new Throttle({ bytesPerSecond: Infinity, quota });
const dial = (port) => destroyedAfterTest(net.connect(port, LOOPBACK));
const ignore = () => {};
const closeOf = (stream) => new Promise((resolve) => stream.on('close', resolve));

/** Reads `stream` to its close, after `delay` ms. `ending` is its error's code, or `'end'`. */
async function outcomeOf(stream, delay = 0) {
  const outcome = { bytes: 0, ending: undefined };
  stream.on('end', () => (outcome.ending ??= 'end'));
  stream.on('error', ({ code }) => (outcome.ending ??= code));
  const closed = closeOf(stream);
  if (delay > 0) await sleep(delay);
  stream.on('data', ({ length }) => (outcome.bytes += length));
  await closed;
  return outcome;
}

describe('a socket at its quota', () => {
  it.each([0, 300])('sends that much to a peer %i ms late, and then a reset', async (delay) => {
    const [client, accepted] = await socketPair();
    const write = withQuota();
    const failed = once(throttleSocket(accepted, { write }).end(BODY), 'error');
    expect(await outcomeOf(client, delay)).toEqual({ bytes: QUOTA, ending: 'ECONNRESET' });
    expect([...(await failed), write.bytesPassed]).toEqual([expect.any(LimitError), QUOTA]);
    expect(accepted.bytesWritten).toBe(QUOTA);
  });

  it('does the same under TLS', async () => {
    const server = tls.createServer(certificate, (socket) => {
      throttleSocket(socket, { write: withQuota() }).on('error', ignore).end(BODY);
    });
    const client = tls.connect({
      port: await listen(server),
      host: LOOPBACK,
      ca: certificate.cert,
    });
    expect(await outcomeOf(client, 100)).toEqual({ bytes: QUOTA, ending: 'ECONNRESET' });
  });

  it.each([1000, QUOTA])('gives a late consumer all %i bytes, and then fails', async (quota) => {
    const [client, accepted] = await socketPair();
    const read = withQuota(quota);
    const peer = outcomeOf(client.end(BODY));
    const outcome = await outcomeOf(throttleSocket(accepted, { read }), 200);
    expect([outcome, read.bytesPassed]).toEqual([{ bytes: quota, ending: 'ERR_LIMIT' }, quota]);
    expect((await peer).ending).toMatch(/ECONNRESET|EPIPE/);
  });

  it('ends cleanly with exactly that much, both ways together', async () => {
    const [client, accepted] = await socketPair();
    const both = withQuota(2 * BODY.length);
    throttleSocket(accepted, { read: both, write: both }).pipe(accepted);
    expect(await outcomeOf(client.end(BODY))).toEqual({ bytes: BODY.length, ending: 'end' });
    expect(both.quotaLeft).toBe(0);
  });

  it('sends no tail past it when the app destroys it, and no clean end', async () => {
    const [client, accepted] = await socketPair();
    const write = withQuota(10);
    throttleSocket(accepted, { write }).write(Buffer.alloc(100));
    await once(client, 'data');
    accepted.destroy();
    expect(await outcomeOf(client)).toEqual({ bytes: 0, ending: 'ECONNRESET' });
    expect(write.bytesPassed).toBe(10);
  });
});

it("shares a server's quota between its connections, and serves again once it is raised", async () => {
  const server = net.createServer((socket) => socket.end(BODY));
  const { write } = throttleServer(server, {
    write: new Throttle({ bytesPerSecond: 1e7, quota: QUOTA }),
  });
  const port = await listen(server);
  const outcomes = await Promise.all([1, 2, 3, 4].map(() => outcomeOf(dial(port))));
  expect(outcomes.map(({ ending }) => ending)).toEqual(Array(4).fill('ECONNRESET'));
  expect(outcomes.reduce((total, { bytes }) => total + bytes, 0)).toBe(QUOTA);
  write.setQuota(Infinity);
  expect(await outcomeOf(dial(port))).toEqual({ bytes: BODY.length, ending: 'end' });
});

it('refuses a quota given as a rate', () => {
  const write = { bytesPerSecond: 1000, quota: 5 };
  expect(() => throttleServer(net.createServer(), { write })).toThrow(
    /write.quota must be left out/,
  );
});

describe.each(['server', 'response'])('a response of no stated length, limited by %s', (by) => {
  async function request(write) {
    const server = http.createServer((_, response) => {
      if (by === 'response') throttleResponse(response, write);
      response.write(BODY);
      response.end();
    });
    if (by === 'server') throttleServer(server, { write });
    const client = dial(await listen(server));
    client.write('GET / HTTP/1.0\r\n\r\n');
    return client;
  }

  it('is reset after its quota', async () => {
    const client = await request(withQuota());
    expect(await outcomeOf(client, 100)).toEqual({ bytes: QUOTA, ending: 'ECONNRESET' });
  });

  it('is reset when its Throttle closes', async () => {
    const write = new Throttle({ bytesPerSecond: 1, burst: 500 });
    const client = await request(write);
    await once(client, 'data');
    write.close();
    expect((await outcomeOf(client)).ending).toBe('ECONNRESET');
  });
});

describe.each(['server', 'exchange'])('HTTP/2, limited by %s', (by) => {
  it('fails a response at its quota', async () => {
    const write = withQuota();
    const server = http2.createServer().on('stream', (stream) => {
      if (by === 'exchange') throttleResponse(stream, write);
      stream.on('error', ignore).end(BODY);
    });
    if (by === 'server') throttleServer(server, { write });
    const session = http2.connect(`http://${LOOPBACK}:${await listen(server)}`).on('error', ignore);
    const { bytes, ending } = await outcomeOf(destroyedAfterTest(session).request());
    expect(ending).toMatch(/^ERR_HTTP2_(STREAM|SESSION)_ERROR$/);
    if (by === 'exchange') expect(bytes).toBe(QUOTA);
    else expect(QUOTA - bytes).toSatisfy((frames) => frames >= 0 && frames < 2000);
  });
});

describe.each(['https', 'h2'])('a server of %s', (protocol) => {
  /** Posts `body` to a server with `limits`, and waits until the connection closes. */
  async function post(limits, handler, body) {
    const create = protocol === 'h2' ? http2.createSecureServer : https.createServer;
    const server = create(certificate, handler);
    throttleServer(server, limits);
    const closed = once(server, 'connection').then(([socket]) => closeOf(socket));
    const url = `https://${LOOPBACK}:${await listen(server)}`;
    const ca = certificate.cert;
    const request =
      protocol === 'h2'
        ? destroyedAfterTest(http2.connect(url, { ca }).on('error', ignore)).request({
            ':method': 'POST',
          })
        : https.request(url, { method: 'POST', ca }, (response) => outcomeOf(response));
    request.on('error', ignore).on('data', ignore).end(body);
    await closed;
  }

  it.each([Infinity, 1e6])('stops an upload at its quota, at %d a second', async (rate) => {
    const read = new Throttle({ bytesPerSecond: rate, quota: 100_000 });
    let outcome;
    await post({ read }, (request) => (outcome = outcomeOf(request.stream ?? request)), BODY);
    const { bytes, ending } = await outcome;
    expect([read.bytesPassed, ending]).toEqual([100_000, expect.stringMatching(/^E/)]);
    // The handshake and heads, and at most one record that had arrived in part.
    expect(100_000 - bytes).toSatisfy((overhead) => overhead > 0 && overhead < 3000 + 16_384);
  });

  it('counts no more of a download than its quota', async () => {
    const write = withQuota(100_000);
    await post({ write }, (_, response) => response.end(BODY));
    expect(write.bytesPassed).toBe(100_000);
  });
});

describe.each([http, http2])('a request body', (protocol) => {
  it('gives a late handler its quota, and then fails', async () => {
    let outcome;
    const server = protocol.createServer((request) => {
      throttleRequest(request, withQuota(1000));
      outcome = outcomeOf(request.stream ?? request, 100);
    });
    const url = `http://${LOOPBACK}:${await listen(server)}`;
    const request =
      protocol === http
        ? http.request(url, { method: 'POST' })
        : destroyedAfterTest(http2.connect(url)).request({ ':method': 'POST' });
    request.on('error', ignore).end(BODY);
    await until(() => outcome);
    expect(await outcome).toEqual({ bytes: 1000, ending: 'ERR_LIMIT' });
  });
});

it("fails an agent's response at its quota, which its head counts against", async () => {
  const head = 'HTTP/1.0 200 OK\r\n\r\n';
  const server = net.createServer((socket) => {
    socket
      .on('error', ignore)
      .resume()
      .end(Buffer.concat([Buffer.from(head), BODY]));
  });
  const agent = throttleAgent(new http.Agent(), { read: withQuota(1000) });
  const request = http.get({ host: LOOPBACK, port: await listen(server), agent });
  const [response] = await once(request, 'response');
  expect(await outcomeOf(response, 100)).toEqual({
    bytes: 1000 - head.length,
    ending: 'ERR_LIMIT',
  });
});

describe.runIf(process.platform === 'linux')('a client that uploads and leaves in a pause', () => {
  it.each([true, false])('fails its socket, with a listener for errors: %s', async (listens) => {
    const read = withQuota();
    read.pause();
    const server = net.createServer();
    throttleServer(server, { read });
    const client = dial(await listen(server));
    const [socket] = await once(server, 'connection');
    const errors = [];
    if (listens) socket.on('error', (error) => errors.push(error));
    client.end('hello', () => client.destroy());
    await closeOf(socket.resume());
    expect(socket.errored?.message).toMatch(/client left while .* paused/);
    expect(errors).toEqual(listens ? [socket.errored] : []);
  });
});
