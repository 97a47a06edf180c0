import { watchServer } from '@x/idle-conn';
import { Limiter, limitServer } from '@x/limit-listener';
import { matchHttp1, matchHttp2, matchTls, muxServer } from '@x/peek/node';
import { certificate, digestOf, listen, seededBytes, until } from '@x/testing';
import { Throttle } from '@x/throttle';
import { throttleServer } from '@x/throttle/node';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';

const CONTENT = seededBytes(100_000);
const RATE = { bytesPerSecond: 2_000_000, burst: 10_000 };
const CAP = 2;

const PROTOCOLS = [
  ['http', '--http1.1'],
  ['https', '--http1.1'],
  ['http', '--http2-prior-knowledge'],
];

function curl(port, [scheme, flag], path, ...flags) {
  const url = `${scheme}://127.0.0.1:${port}${path}`;
  const child = spawn('curl', ['-q', '-sk', '--noproxy', '*', flag, ...flags, url]);
  onTestFinished(() => void child.kill());
  const outcome = Promise.all([once(child, 'close'), buffer(child.stdout)]);
  return { child, done: outcome.then(([[code], body]) => `exit ${code}, ${digestOf(body)}`) };
}

const WHOLE = `exit 0, ${digestOf(CONTENT)}`;

async function start(place, order) {
  /** Requests that wait for the test to answer them. */
  const held = [];
  const onRequest = (request, response) => {
    if (request.url === '/') return void response.end(CONTENT);
    held.push({ socket: request.socket, answer: () => response.end(CONTENT) });
    request.resume();
  };
  const routes = [
    { match: matchTls, server: https.createServer(certificate, onRequest) },
    { match: matchHttp2, server: http2.createServer(onRequest) },
    { match: matchHttp1, server: http.createServer(onRequest) },
  ];
  const front = muxServer(routes);
  const servers = place === 'the front' ? [front] : routes.map(({ server }) => server);

  const [limiter, throttle, idled] = [new Limiter(CAP), new Throttle(RATE), []];
  const attach = {
    limit: (server) => limitServer(server, { limiter }),
    throttle: (server) => throttleServer(server, { write: throttle }),
    idle: (server) => watchServer(server, { idleTimeout: 60_000, onIdle: (s) => idled.push(s) }),
  };
  const emits = () => servers.map((server) => Reflect.get(server, 'emit'));
  const bareEmits = emits();
  const stages = Object.fromEntries(order.map((name) => [name, servers.map(attach[name])]));
  return { port: await listen(front), emits, bareEmits, held, limiter, throttle, idled, stages };
}

/** Starts one request more than the cap, and leaves those that get in unanswered. */
async function overfill({ port, held, limiter }, limited) {
  await until(() => limiter.active === 0);
  const requests = PROTOCOLS.map((protocol) => curl(port, protocol, '/hold').done);
  await until(() => held.length + limiter.waiting === requests.length);
  expect(held).toHaveLength(limited ? CAP : CAP + 1);
  return async () => {
    for (const _ of requests) {
      await until(() => held.length > 0);
      held.shift().answer();
    }
    expect(await Promise.all(requests)).toEqual([WHOLE, WHOLE, WHOLE]);
  };
}

async function checkThrottle({ port, throttle }, throttled) {
  const [passedBefore, startedAt] = [throttle.bytesPassed, performance.now()];
  const downloads = PROTOCOLS.map((protocol) => curl(port, protocol, '/').done);
  expect(await Promise.all(downloads)).toEqual([WHOLE, WHOLE, WHOLE]);
  const passed = throttle.bytesPassed - passedBefore;
  if (throttled) expect(passed).toBeGreaterThan(3 * CONTENT.length);
  else expect(passed).toBe(0);
  const allowed = RATE.burst + (RATE.bytesPerSecond * (performance.now() - startedAt)) / 1000;
  expect(passed).toBeLessThanOrEqual(allowed);
}

async function checkIdle({ port, held, idled, stages }, watched) {
  // An upload that never comes.
  const { child } = curl(port, PROTOCOLS[1], '/hold', '--upload-file', '-');
  await until(() => held.length === 1);
  const { socket } = held.pop();
  const watches = stages.idle.map((stage) => stage.watchOf(socket)).filter(Boolean);
  expect(watches).toHaveLength(watched ? 1 : 0);
  if (watched) {
    watches[0].setLimits({ idleTimeout: 20 });
    await until(() => socket.destroyed);
    expect(idled.splice(0)).toHaveLength(1);
  }
  child.kill();
}

describe.each(['the inner servers', 'the front'])(
  'limit, throttle and idle on %s of a mux',
  (place) => {
    it.each([
      ['limit', 'throttle', 'idle'],
      ['limit', 'idle', 'throttle'],
      ['throttle', 'limit', 'idle'],
      ['throttle', 'idle', 'limit'],
      ['idle', 'limit', 'throttle'],
      ['idle', 'throttle', 'limit'],
    ])('work when attached, and then removed under load, as %s, %s, %s', async (...order) => {
      const setup = await start(place, order);
      for (const attached = [...order]; ;) {
        await checkThrottle(setup, attached.includes('throttle'));
        await checkIdle(setup, attached.includes('idle'));
        const finish = await overfill(setup, attached.includes('limit'));
        const leaving = attached.shift();
        for (const stage of setup.stages[leaving] ?? []) stage.dispose();
        await finish();
        if (!leaving) break;
      }
      expect(setup.emits()).toEqual(setup.bareEmits);
    });
  },
);
