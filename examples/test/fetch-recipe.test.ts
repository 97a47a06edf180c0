// The recipe of docs/guides/limiting-a-client.md, with each undici that runs on this Node.
import { TimeoutError, watchConnector } from '@x/idle-conn';
import { destroyedAfterTest, listen, LOOPBACK, rejectionOf, useLoopClock } from '@x/testing';
import { tunnellingProxy, undiciReleases } from '@x/testing/http';
import { Throttle } from '@x/throttle';
import { throttleConnector } from '@x/throttle/node';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';

const LIMIT = 120;

let sleep;
beforeEach(() => void (sleep = useLoopClock()));

const urlOf = async (server) => `http://${LOOPBACK}:${await listen(server)}`;
const webServer = () =>
  urlOf(http.createServer(({ url }, response) => url === '/silent' || response.end('hello')));

async function expectTimeout(promise) {
  expect((await rejectionOf(promise)).cause).toBeInstanceOf(TimeoutError);
}

describe.each(undiciReleases)('with undici $major', ({ major, load }) => {
  const direct = ({ Agent, buildConnector }, limit) =>
    new Agent({ connect: limit(buildConnector({})) });

  async function limited(dispatcherOf = direct) {
    const undici = await load();
    const read = new Throttle({ bytesPerSecond: 5e6 });
    const dispatcher = dispatcherOf(undici, (connect) =>
      watchConnector(throttleConnector(connect, { read }), { idleTimeout: LIMIT }),
    );
    onTestFinished(() => dispatcher.destroy());
    const fetch = (url, options) => undici.fetch(url, { ...options, dispatcher });
    return { undici, dispatcher, read, fetch };
  }

  async function expectLimits(fetch, read) {
    const url = await webServer();
    expect(await (await fetch(url)).text()).toBe('hello');
    expect(read.bytesPassed).toBeGreaterThan(0);
    await expectTimeout(fetch(`${url}/silent`));
  }

  it("undici's fetch is throttled and watched", async () => {
    const { fetch, read } = await limited();
    await expectLimits(fetch, read);
  });

  const isTooOld = major === 6 && parseInt(process.versions.undici) >= 8;
  it.skipIf(isTooOld)("Node's fetch is too, by setGlobalDispatcher", async () => {
    const { undici, dispatcher, read } = await limited();
    const before = undici.getGlobalDispatcher();
    onTestFinished(() => undici.setGlobalDispatcher(before));
    undici.setGlobalDispatcher(dispatcher);
    await expectLimits(fetch, read);
  });

  it('a request through a proxy is too, by factory', async () => {
    const uri = await tunnellingProxy();
    const { fetch, read } = await limited(
      ({ Pool, ProxyAgent }, limit) =>
        new ProxyAgent({
          uri,
          proxyTunnel: true,
          factory: (origin, options) =>
            new Pool(origin, { ...options, connect: limit(options.connect) }),
        }),
    );
    await expectLimits(fetch, read);
  });

  it("a proxy's dispatcher ignores the connect option", async () => {
    const uri = await tunnellingProxy();
    const { fetch, read } = await limited(
      ({ buildConnector, ProxyAgent }, limit) =>
        new ProxyAgent({ uri, proxyTunnel: true, connect: limit(buildConnector({})) }),
    );
    expect([await (await fetch(await webServer())).text(), read.bytesPassed]).toEqual(['hello', 0]);
  });

  it('an interim response does not make a pause in the upload count', async () => {
    const server = http.createServer(async (request, response) => {
      response.writeEarlyHints({ link: '</a.css>; rel=preload; as=style' });
      response.end(await text(request));
    });
    async function* body() {
      yield Buffer.from('slow ');
      await sleep(2 * LIMIT);
      yield Buffer.from('upload');
    }
    const { dispatcher } = await limited();
    const origin = await urlOf(server);
    const answer = await dispatcher.request({ origin, path: '/', method: 'POST', body: body() });
    expect(await answer.body.text()).toBe('slow upload');
  });

  it('a stalled body of no stated length does not pass for whole', async () => {
    const server = net.createServer((socket) => {
      destroyedAfterTest(socket).on('error', () => {});
      socket.once('data', () => socket.write('HTTP/1.0 200 OK\r\n\r\npart'));
    });
    const { fetch } = await limited();
    await expectTimeout((await fetch(await urlOf(server))).text());
  });
});
