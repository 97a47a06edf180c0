import { TimeoutError, watchAgent } from '@x/idle-conn';
import { certificate, destroyedAfterTest, listen, LOOPBACK, useLoopClock } from '@x/testing';
import { ProxyAgent, proxyAgents, tunnellingProxy } from '@x/testing/http';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { beforeEach, describe, expect, it, vi } from 'vitest';

const LIMIT = 120;

let sleep;
beforeEach(() => void (sleep = useLoopClock()));

const watched = (agent, options = {}) =>
  destroyedAfterTest(watchAgent(agent, { idleTimeout: LIMIT, ...options }));

async function get(agent, port, path = '/', client = https) {
  const request = client.get({ host: LOOPBACK, port, path, agent, ca: certificate.cert });
  return text((await once(request, 'response'))[0]);
}

const respond = ({ url }, response) => url === '/silent' || response.end('hello');

describe.each(proxyAgents)('watchAgent on $name', ({ create }) => {
  it('watches the tunnel, once, and not in the pool', async () => {
    const port = await listen(https.createServer(certificate, respond));
    const onIdle = vi.fn();
    const agent = watched(create(await tunnellingProxy(), { keepAlive: true }), { onIdle });
    expect(await get(agent, port)).toBe('hello');
    await sleep(1.5 * LIMIT);
    await expect(get(agent, port, '/silent')).rejects.toThrow(TimeoutError);
    expect(onIdle).toHaveBeenCalledOnce();
  });
});

it('watches the requests that proxy-agent sends directly', async () => {
  const agent = watched(new ProxyAgent({ getProxyForUrl: () => '' }));
  const port = await listen(http.createServer(respond));
  await expect(get(agent, port, '/silent', http)).rejects.toThrow(TimeoutError);
});
