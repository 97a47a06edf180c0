import { TimeoutError, watchAgent } from '@x/idle-conn';
import { certificate, destroyedAfterTest, listen, LOOPBACK, until, useLoopClock } from '@x/testing';
import { ProxyAgent, proxyAgents, tunnel, tunnellingProxy } from '@x/testing/http';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { beforeEach, describe, expect, it, vi } from 'vitest';

const LIMIT = 120;
const NODE = parseInt(process.versions.node);

let sleep;
beforeEach(() => void (sleep = useLoopClock()));

const watched = (agent, options = {}) =>
  destroyedAfterTest(watchAgent(agent, { idleTimeout: LIMIT, ...options }));

async function get(agent, port, path = '/', client = https) {
  const request = client.get({ host: LOOPBACK, port, path, agent, ca: certificate.cert });
  return text((await once(request, 'response'))[0]);
}

const respond = ({ url }, response) => url === '/silent' || response.end('hello');

/** A proxy that sends `pieces`, each after most of a timeout, and no more. */
async function proxySaying(...pieces) {
  const sockets = [];
  const proxy = net.createServer(async (socket) => {
    sockets.push(
      destroyedAfterTest(socket)
        .on('error', () => {})
        .resume(),
    );
    for (const piece of pieces) await sleep(LIMIT / 2).then(() => socket.write(piece));
  });
  return { sockets, address: `${LOOPBACK}:${await listen(proxy)}` };
}

describe.each(proxyAgents)('watchAgent on $name', ({ create }) => {
  it('fails each request to a silent proxy, and closes its connection', async () => {
    const { sockets, address } = await proxySaying();
    const onIdle = vi.fn();
    const agent = watched(create(`http://${address}`), { onIdle });
    const failing = [1, 2].map(() => expect(get(agent, 1)).rejects.toThrow(TimeoutError));
    await Promise.all(failing);
    await until(() => sockets.every(({ closed }) => closed));
    expect([sockets.length, onIdle.mock.calls.length]).toEqual([2, 2]);
  });

  // Node 20 announces only the sockets of `net.connect`.
  it.skipIf(NODE < 22)('fails one to a silent proxy that is reached by TLS', async () => {
    const { address } = await proxySaying();
    const agent = watched(create(`https://${address.replace(LOOPBACK, 'localhost')}`));
    await expect(get(agent, 1)).rejects.toThrow(TimeoutError);
  });

  it('waits for a proxy whose answer keeps coming', async () => {
    const { address } = await proxySaying('HTTP/1.1 ', '403 No', '\r\n', '\r\n');
    const onIdle = vi.fn();
    await get(watched(create(`http://${address}`), { onIdle }), 1).catch(() => {});
    expect(onIdle).not.toHaveBeenCalled();
  });

  it('still speaks TLS under many watches, which lengthen the stack', async () => {
    const port = await listen(https.createServer(certificate, respond));
    const agent = create(await tunnellingProxy());
    for (let count = 0; count < 4; count++) watched(agent, { idleTimeout: Infinity });
    expect(await get(agent, port)).toBe('hello');
  });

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

it("fails a request of tunnel's agent to a silent proxy", async () => {
  const [host, port] = (await proxySaying()).address.split(':');
  const agent = watchAgent(tunnel.httpsOverHttp({ proxy: { host, port } }), { idleTimeout: LIMIT });
  await expect(get(agent, 1)).rejects.toThrow(/could not be established.*120 ms/);
});

it('watches the requests that proxy-agent sends directly', async () => {
  const agent = watched(new ProxyAgent({ getProxyForUrl: () => '' }));
  const port = await listen(http.createServer(respond));
  await expect(get(agent, port, '/silent', http)).rejects.toThrow(TimeoutError);
});

it.skipIf(NODE < 22)('fails a request to a silent SOCKS proxy', async () => {
  const { address } = await proxySaying();
  const agent = watched(new ProxyAgent({ getProxyForUrl: () => `socks5://${address}` }));
  await expect(get(agent, 1)).rejects.toThrow(/idle/);
});

it.skipIf(NODE < 24)("fails a request to a silent proxy of Node's own agent", async () => {
  const proxyEnv = { HTTPS_PROXY: `http://${(await proxySaying()).address}` };
  await expect(get(watched(new https.Agent({ proxyEnv })), 1)).rejects.toThrow(TimeoutError);
});

it('does not blame a proxy for the time that the app takes to choose it', async () => {
  const port = await listen(https.createServer(certificate, respond));
  const proxy = await tunnellingProxy();
  const getProxyForUrl = () => sleep(2 * LIMIT).then(() => proxy);
  expect(await get(watched(new ProxyAgent({ getProxyForUrl })), port)).toBe('hello');
});
