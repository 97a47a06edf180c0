import {
  certificate,
  digestOf,
  listen,
  LOOPBACK,
  rejectionOf,
  seededBytes,
  until,
} from '@x/testing';
import {
  httpClients,
  HttpsProxyAgent,
  ProxyAgent,
  proxyAgents,
  tunnellingProxy,
} from '@x/testing/http';
import { ClosedError, Throttle } from '@x/throttle';
import { throttleAgent, throttleConnector } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { millisecondsOf } from './support.ts';

const BODY = Buffer.from(seededBytes(100_000, 1));
const RATE = 2e6;

const limitedBy = (limits) => ({
  agent: (agent) => throttleAgent(agent, limits),
  connector: (connect) => throttleConnector(connect, limits),
});

/**
 * Answers a turn later, as it shares the client's event loop. TLS reports a write as done only at the
 * end of a turn, and undici closes a connection whose answer comes before that.
 */
async function echo(request, response) {
  const body = await buffer(request).catch(() => '');
  setImmediate(() => response.end(body));
}

async function get(url, options) {
  const request = (url.startsWith('https') ? https : http).get(url, options);
  onTestFinished(() => options.agent.destroy());
  return (await once(request, 'response'))[0];
}

describe.each(httpClients)('$name', ({ start }) => {
  it.each(['read', 'write'])('has one %s limit for all its connections', async (way) => {
    const { post } = await start(echo, limitedBy({ [way]: RATE }));
    const took = await millisecondsOf(async () => {
      const answers = await Promise.all([1, 2, 3].map(() => post('/', BODY)));
      expect(answers.map(digestOf)).toEqual(Array(3).fill(digestOf(BODY)));
    });
    expect(took).toBeGreaterThan(125);
  });

  it('keeps its connection alive, and counts both ways', async () => {
    const [read, write] = [1, 2].map(() => new Throttle({ bytesPerSecond: 2 * RATE }));
    const { post, sockets } = await start(echo, limitedBy({ read, write }));
    for (let round = 0; round < 2; round++) {
      expect(digestOf(await post('/', BODY))).toBe(digestOf(BODY));
      await sleep(10);
    }
    expect(sockets).toHaveLength(1);
    for (const { bytesPassed } of [read, write]) expect(bytesPassed / 2e5).toBeCloseTo(1, 1);
  });

  it('fails a request when its Throttle closes', async () => {
    const write = new Throttle({ bytesPerSecond: 1_000 });
    const { post } = await start(echo, limitedBy({ write }));
    const failure = rejectionOf(post('/', BODY));
    await until(() => write.bytesPassed > 0);
    write.close();
    const error = await failure;
    expect(error.cause ?? error).toBeInstanceOf(ClosedError);
  });
});

describe('throttleAgent', () => {
  it('gives the whole of a body that ends with its connection', async () => {
    const server = net.createServer((socket) =>
      socket.resume().end(Buffer.concat([Buffer.from('HTTP/1.0 200 OK\r\n\r\n'), BODY])),
    );
    const agent = throttleAgent(new http.Agent(), { read: RATE });
    const response = await get(`http://${LOOPBACK}:${await listen(server)}`, { agent });
    expect(digestOf(await buffer(response))).toBe(digestOf(BODY));
  });

  it('limits a connection that was in the pool already, and restarts its timeout', async () => {
    const url = `http://${LOOPBACK}:${await listen(http.createServer((_, r) => r.end(BODY)))}`;
    const agent = new http.Agent({ keepAlive: true });
    await buffer(await get(url, { agent }));
    const read = new Throttle({ bytesPerSecond: 200_000 });
    const response = await get(url, { agent: throttleAgent(agent, { read }), timeout: 250 });
    response.req.on('timeout', () => response.destroy(new Error('timed out')));
    await buffer(response);
    expect([response.req.reusedSocket, read.bytesPassed > BODY.length]).toEqual([true, true]);
  });

  it('does not take what follows an answer for the next one', async () => {
    const answer = (body) => `HTTP/1.1 200 OK\r\nContent-Length: 4\r\n\r\n${body}`;
    const server = net.createServer((socket) =>
      socket
        .on('error', () => {})
        .once('data', () => socket.write(answer('real') + answer('fake'))),
    );
    const url = `http://${LOOPBACK}:${await listen(server)}`;
    const read = { bytesPerSecond: 500, burst: answer('real').length };
    const agent = throttleAgent(new http.Agent({ keepAlive: true, maxSockets: 1 }), { read });
    const bodies = await Promise.all([1, 2].map(async () => text(await get(url, { agent }))));
    expect(bodies).toEqual(['real', 'real']);
  });

  it.each([
    ['http', 'destroy'],
    ['https', 'destroy'],
    ['http', 'resetAndDestroy'],
  ])('does not reuse an %s connection after a %s behind a slowed answer', async (scheme, close) => {
    const answer = ({ socket }, response) =>
      response.end(BODY, () => setTimeout(() => socket[close](), 20));
    const library = scheme === 'http' ? http : https;
    const url = `${scheme}://${LOOPBACK}:${await listen(library.createServer(certificate, answer))}`;
    const options = { keepAlive: true, maxSockets: 1, ca: certificate.cert };
    const agent = throttleAgent(new library.Agent(options), { read: 500_000 });
    const bodies = await Promise.all([1, 2].map(async () => buffer(await get(url, { agent }))));
    expect(bodies.map(digestOf)).toEqual([BODY, BODY].map(digestOf));
  });

  it('does not pass off a slowed body that a reset cut short as whole', async () => {
    const server = net.createServer((socket) => {
      socket.resume().write(`HTTP/1.0 200 OK\r\n\r\n${'a'.repeat(50_000)}`);
      setTimeout(() => socket.resetAndDestroy(), 20);
    });
    const agent = throttleAgent(new http.Agent(), { read: 500_000 });
    const response = await get(`http://${LOOPBACK}:${await listen(server)}`, { agent });
    const [error] = await once(response.resume().req, 'error');
    expect(error.code).toBe('ECONNRESET');
  });

  it('leaves certificates checked and TLS sessions resumed', async () => {
    const server = https.createServer(certificate, (_, response) => response.end());
    const url = `https://${LOOPBACK}:${await listen(server)}`;
    const agent = throttleAgent(new https.Agent(), { read: RATE, write: RATE });
    expect(await rejectionOf(get(url, { agent }))).toMatchObject({
      code: 'DEPTH_ZERO_SELF_SIGNED_CERT',
    });
    await buffer(await get(url, { agent, ca: certificate.cert }));
    const { socket } = await get(url, { agent, ca: certificate.cert });
    expect([socket instanceof net.Socket, socket.isSessionReused()]).toEqual([true, true]);
  });

  it('limits an agent that tunnels through a proxy', async () => {
    const port = await listen(https.createServer(certificate, (_, r) => r.end(BODY)));
    const proxy = http.createServer().on('connect', (_, client) => {
      client.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(net.connect(port, LOOPBACK).on('error', () => {})).pipe(client);
    });
    const read = new Throttle({ bytesPerSecond: RATE });
    const agent = throttleAgent(new HttpsProxyAgent(`http://${LOOPBACK}:${await listen(proxy)}`), {
      read,
    });
    const response = await get(`https://localhost:${port}`, { agent, ca: certificate.cert });
    expect(digestOf(await buffer(response))).toBe(digestOf(BODY));
    expect(read.bytesPassed).toBeGreaterThan(BODY.length);
  });

  it.each([
    ...proxyAgents,
    {
      name: 'proxy-agent with no proxy',
      create: () => new ProxyAgent({ getProxyForUrl: () => '' }),
    },
  ])('limits $name, and counts each byte once', async ({ create }) => {
    const port = await listen(https.createServer(certificate, (_, r) => r.end(BODY)));
    const read = new Throttle({ bytesPerSecond: 1e6 });
    const agent = throttleAgent(create(await tunnellingProxy(), { ca: certificate.cert }), {
      read,
    });
    const download = async () => {
      const response = await get(`https://localhost:${port}`, { agent, ca: certificate.cert });
      expect(digestOf(await buffer(response))).toBe(digestOf(BODY));
    };
    expect(await millisecondsOf(download)).toBeGreaterThan(75);
    expect(read.bytesPassed / BODY.length).toBeCloseTo(1, 1);
  });
});

it('names a bad argument', () => {
  expect(() => throttleAgent(undefined, {})).toThrow(/agent must be an http.Agent/);
  expect(() => throttleAgent(new http.Agent(), { read: 0 })).toThrow(/read must/);
  expect(() => throttleConnector({}, {})).toThrow(/connect must be a function/);
});

it("passes a connector's failure on", async () => {
  const refusal = new Error('refused');
  const connect = throttleConnector((_, callback) => callback(refusal, null), { read: RATE });
  expect(await new Promise((resolve) => connect({}, resolve))).toBe(refusal);
});
