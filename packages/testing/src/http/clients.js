import axios from 'axios';
import got from 'got';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import undici from 'undici';
import { onTestFinished } from 'vitest';
import { certificate } from '../certificate.js';
import { listen, LOOPBACK } from '../fixtures.ts';

const ca = certificate.cert;

const SERVERS = {
  http: (handler) => http.createServer(handler),
  https: (handler) => https.createServer(certificate, handler),
  h2: (handler) => http2.createSecureServer(certificate, handler),
};

/** Each posts `body`, which is bytes or a stream. `open` gives the answer as a stream. */
const OVER_AGENTS = {
  node: {
    async open(url, agent, body) {
      const request = (url.startsWith('https') ? https : http).request(url, {
        agent,
        method: 'POST',
      });
      if (body instanceof Readable) body.pipe(request);
      else request.end(body);
      return (await once(request, 'response'))[0];
    },
  },
  axios: {
    post: (url, agent, body, responseType = 'arraybuffer') =>
      axios
        .post(url, body, { httpAgent: agent, httpsAgent: agent, proxy: false, responseType })
        .then(({ data }) => data),
    open: (url, agent, body) => OVER_AGENTS.axios.post(url, agent, body, 'stream'),
  },
  got: {
    post: (url, agent, body) =>
      got.post(url, { agent: { http: agent, https: agent }, body }).buffer(),
    async open(url, agent, body) {
      const stream = got.stream.post(url, { agent: { http: agent, https: agent }, body });
      await once(stream, 'response');
      return stream;
    },
  },
};

function overAgent(library, scheme, fit) {
  const agent = fit.agent(new (scheme === 'http' ? http : https).Agent({ keepAlive: true, ca }));
  onTestFinished(() => agent.destroy());
  const { open, post } = OVER_AGENTS[library];
  return {
    open: (url, body) => open(url, agent, body),
    post: post && ((url, body) => post(url, agent, body)),
  };
}

function overConnector(scheme, fit) {
  const allowH2 = scheme === 'h2';
  const connect = fit.connector(undici.buildConnector({ ca, allowH2 }));
  const dispatcher = new undici.Agent({ connect, allowH2, connections: allowH2 ? 1 : null });
  onTestFinished(() => dispatcher.destroy());
  // The fetch of later Nodes takes no dispatcher of this undici's.
  const { fetch } = parseInt(process.versions.undici) > 7 ? undici : globalThis;
  return {
    async open(url, body) {
      const response = await fetch(url, { dispatcher, method: 'POST', body, duplex: 'half' });
      return Readable.fromWeb(response.body, { highWaterMark: 1 });
    },
  };
}

/**
 * For `describe.each`. `start` serves `handler` and gives a client that keeps connections alive, whose
 * agent or connector has been through `fit.agent` or `fit.connector`.
 */
export const httpClients = [
  ...['node', 'axios', 'got', 'fetch'].flatMap((library) => [
    [library, 'http'],
    [library, 'https'],
  ]),
  ['fetch', 'h2'],
].map(([library, scheme]) => ({
  name: `${library} over ${scheme}`,
  library,
  scheme,
  start: async (handler, fit) => {
    const server = SERVERS[scheme](handler);
    const sockets = [];
    server.on('connection', (socket) => sockets.push(socket));
    const url = `${scheme === 'http' ? 'http' : 'https'}://${LOOPBACK}:${await listen(server)}`;
    const client =
      library === 'fetch' ? overConnector(scheme, fit) : overAgent(library, scheme, fit);
    const open = (path = '/', body = Buffer.alloc(0)) => client.open(url + path, body);
    const post = async (path = '/', body = Buffer.alloc(0)) =>
      client.post ? client.post(url + path, body) : buffer(await open(path, body));
    return { open, post, server, sockets };
  },
}));
