// Agents that reach a server through a proxy, or hand their requests to other agents.
import hpagent from 'hpagent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import http from 'node:http';
import net from 'node:net';
import { ProxyAgent } from 'proxy-agent';
import tunnel from 'tunnel';
import { destroyedAfterTest, listen, LOOPBACK } from '../fixtures.ts';

export { ProxyAgent, tunnel };

/** For `describe.each`. `create` takes the URL of a proxy, through which it tunnels `https:` requests. */
export const proxyAgents = [
  { name: 'https-proxy-agent', create: (proxy, options) => new HttpsProxyAgent(proxy, options) },
  {
    name: 'hpagent',
    create: (proxy, options) => new hpagent.HttpsProxyAgent({ proxy, ...options }),
  },
  {
    name: 'proxy-agent',
    create: (proxy, options) => new ProxyAgent({ getProxyForUrl: () => proxy, ...options }),
  },
];

/** Starts a proxy that tunnels to loopback ports, and gives its URL. */
export async function tunnellingProxy() {
  const proxy = http.createServer().on('connect', ({ url }, near) => {
    const far = net.connect(Number(url.split(':').at(-1)), LOOPBACK);
    for (const socket of [near, far]) destroyedAfterTest(socket).on('error', () => {});
    near.write('HTTP/1.1 200 OK\r\n\r\n');
    near.pipe(far).pipe(near);
  });
  return `http://${LOOPBACK}:${await listen(proxy)}`;
}
