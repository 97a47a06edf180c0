import { TimeoutError, watchAgent, watchConnector } from '@x/idle-conn';
import { destroyedAfterTest, listen, LOOPBACK, rejectionOf, useLoopClock } from '@x/testing';
import { httpClients } from '@x/testing/http';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { beforeEach, describe, expect, it, vi } from 'vitest';

const LIMIT = 120;
const PAST_LIMIT = 1.5 * LIMIT;

let sleep;
beforeEach(() => void (sleep = useLoopClock()));

const watchedBy = (options) => ({
  agent: (agent) => watchAgent(agent, options),
  connector: (connect) => watchConnector(connect, options),
});

function expectTimeout(error) {
  expect(error instanceof TimeoutError ? error : error.cause).toBeInstanceOf(TimeoutError);
}

async function respond(request, response) {
  if (request.url === '/silent') return;
  if (request.url === '/stalled') return void response.write('part');
  const body = await buffer(request);
  response.end(request.url === '/' ? body : Buffer.alloc(Number(request.url.slice(1))));
}

describe.each(httpClients)('$name', ({ start }) => {
  it('fails with our error, before the answer and in it, on new and pooled connections', async () => {
    const onIdle = vi.fn();
    const open = () => start(respond, watchedBy({ idleTimeout: LIMIT, onIdle }));
    expectTimeout(await rejectionOf((await open()).post('/stalled')));
    // Another client, as undici 6 never replaces an HTTP/2 connection that has failed.
    const { post } = await open();
    await post();
    await sleep(10);
    expectTimeout(await rejectionOf(post('/silent')));
    expect(onIdle).toHaveBeenCalledTimes(2);
  });

  it('blames the server for no pause of ours: in the pool, in a request, in a response', async () => {
    const onIdle = vi.fn();
    const limits = { idleTimeout: LIMIT, readTimeout: LIMIT, onIdle };
    const { open, post, sockets } = await start(respond, watchedBy(limits));
    async function* slowly() {
      yield Buffer.from('slow ');
      await sleep(PAST_LIMIT);
      yield Buffer.from('producer');
    }
    const readLate = async (size) => {
      const body = await open(`/${size}`);
      await sleep(PAST_LIMIT);
      expect(await buffer(body)).toHaveLength(size);
    };
    const [echo] = await Promise.all([
      post('/', Readable.from(slowly())),
      ...[10, 40_000, 100_000, 2e6].map(readLate),
    ]);
    const connections = sockets.length;
    await sleep(PAST_LIMIT);
    await post();
    expect([String(echo), sockets.length, onIdle.mock.calls]).toEqual([
      'slow producer',
      connections,
      [],
    ]);
  });
});

describe('watchAgent', () => {
  async function requestTo(server, options = {}, watch = { idleTimeout: LIMIT }) {
    const agent = destroyedAfterTest(watchAgent(new http.Agent(), watch));
    return http.request({ host: LOOPBACK, port: await listen(server), agent, ...options });
  }
  const saying = (words) =>
    net.createServer((socket) =>
      destroyedAfterTest(socket)
        .on('error', () => {})
        .write(words),
    );

  it('does not pass off a stalled body of no stated length as whole', async () => {
    const request = await requestTo(saying('HTTP/1.0 200 OK\r\n\r\npart'));
    const [response] = await once(request.end(), 'response');
    expectTimeout(await rejectionOf(text(response)));
  });

  it('fails an upload that the server does not take, or does not ask for', async () => {
    const upload = await requestTo(saying(''), { method: 'POST' });
    upload.write(Buffer.alloc(2 ** 24));
    const asking = await requestTo(saying(''), {
      method: 'PUT',
      headers: { expect: '100-continue' },
    });
    const failures = await Promise.all([upload, asking].map((each) => once(each, 'error')));
    for (const [error] of failures) expectTimeout(error);
  });

  it('lets go of an upgraded socket', async () => {
    const server = saying('HTTP/1.1 101 OK\r\nConnection: upgrade\r\nUpgrade: x\r\n\r\n');
    const [, socket] = await once((await requestTo(server)).end(), 'upgrade');
    await sleep(PAST_LIMIT);
    expect(destroyedAfterTest(socket).destroyed).toBe(false);
  });

  it('only tells, with preventClose', async () => {
    const onIdle = vi.fn();
    const server = http.createServer((_, response) =>
      onIdle.mockImplementation(() => response.end('late')),
    );
    const request = await requestTo(server, {}, { idleTimeout: LIMIT, preventClose: true, onIdle });
    expect(await text((await once(request.end(), 'response'))[0])).toBe('late');
  });
});

it('names a bad argument', () => {
  expect(() => watchAgent({}, {})).toThrow(/agent must be/);
  expect(() => watchConnector(() => {}, { idleTimeout: -1 })).toThrow(/idleTimeout must/);
});
