// A throttle on a mux slows bytes under servers that it was not put on.
import { muxServer } from '@x/peek/node';
import { certificate, destroyedAfterTest, listen, LOOPBACK } from '@x/testing';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it } from 'vitest';

// More than the tail that a destroyed socket still sends.
const BODY = 'x'.repeat(200_000);
const REQUEST = 'GET / HTTP/1.1\r\nHost: a\r\n\r\n';
const SLOW = { write: { bytesPerSecond: 1e6, burst: 10_000 } };

const answer = (_, response) => response.end(BODY);
const toAnyone = (server) => muxServer([{ match: () => true, server }]);
const bodiesIn = (answers) => answers.split(`\r\n${BODY}`).length - 1;

describe.each([
  {
    name: 'an HTTP',
    create: () => http.createServer(answer),
    dial: (port) => net.connect(port, LOOPBACK),
  },
  {
    name: 'an HTTPS',
    create: () => https.createServer(certificate, answer),
    dial: (port) => tls.connect({ port, host: LOOPBACK, ca: certificate.cert }),
  },
])('$name server behind a throttled mux', ({ create, dial }) => {
  describe.each([
    ['directly', toAnyone],
    ['and another', (server) => toAnyone(toAnyone(server))],
  ])('%s', (_, frontOf) => {
    async function connect() {
      const server = create();
      const front = frontOf(server);
      throttleServer(front, SLOW);
      return { server, front, client: destroyedAfterTest(dial(await listen(front))) };
    }

    it('answers all requests of a client that half-closes', async () => {
      const { client } = await connect();
      expect(bodiesIn(await text(client.end(REQUEST.repeat(3))))).toBe(3);
    });

    it('finishes a slowed answer when the mux closes', async () => {
      const { server, front, client } = await connect();
      client.write(REQUEST);
      const received = text(client);
      await once(server, 'request');
      await once(client, 'readable');
      await new Promise((resolve) => front.close(resolve));
      expect(bodiesIn(await received)).toBe(1);
    });
  });

  it('is restored when the throttle is disposed of', () => {
    const server = create();
    const front = toAnyone(server);
    const methods = () => ['emit', 'close', 'closeIdleConnections'].map((name) => server[name]);
    const before = methods();
    throttleServer(front, SLOW).dispose();
    expect(methods()).toEqual(before);
  });
});
