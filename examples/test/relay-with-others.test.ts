import { relay } from '@x/ctxio';
import { PeekReader } from '@x/peek';
import {
  destroyedAfterTest,
  listen,
  LOOPBACK,
  digestOf,
  isPending,
  rejectionOf,
  seededBytes,
  socketPair,
  until,
} from '@x/testing';
import { Throttle } from '@x/throttle';
import { throttleSocket } from '@x/throttle/node';
import { once } from 'node:events';
import http2 from 'node:http2';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, it } from 'vitest';

const BODY = Buffer.from(seededBytes(200_000));

async function fourSockets() {
  const [[client, a], [origin, b]] = [await socketPair(), await socketPair()];
  client.allowHalfOpen = origin.allowHalfOpen = a.allowHalfOpen = true;
  return { client, a, b, origin };
}

it.each([
  ['handed back', async (reader, socket) => (await reader.handBack(), socket)],
  ['still holds', (readable, writable) => ({ readable, writable })],
])('relay starts with the bytes that a PeekReader has %s', async (_, sideOf) => {
  const { client, a, b, origin } = await fourSockets();
  client.end('greeting\nearly bytes');
  const reader = new PeekReader(a);
  await reader.readLine();
  origin.end('answer');
  const relaying = relay(await sideOf(reader, a), b);
  expect(await Promise.all([text(origin), text(client)])).toEqual(['early bytes', 'answer']);
  expect(await relaying).toEqual({ aToB: 11, bToA: 6 });
});

it.each(['read', 'write'])('a paused %s limit is no silence to a relay', async (way) => {
  const { client, a, b, origin } = await fourSockets();
  const throttle = new Throttle({ bytesPerSecond: 2e6 });
  throttle.pause();
  const [from, to] = way === 'read' ? [client, origin] : [origin, client];
  from.end(BODY);
  to.end();
  const relaying = relay(throttleSocket(a, { [way]: throttle }), b, { idleTimeout: 250 });
  await delay(600);
  expect(await isPending(relaying)).toBe(true);
  throttle.resume();
  expect(digestOf(await buffer(to))).toBe(digestOf(BODY));
  expect(Object.values(await relaying)).toContain(BODY.length);
  expect(throttle.bytesPassed).toBe(BODY.length);
});

it('a reset reaches a client whose bytes a throttle is holding both ways', async () => {
  const { client, a, b, origin } = await fourSockets();
  const throttle = new Throttle({ bytesPerSecond: 300_000 });
  const failing = rejectionOf(relay(throttleSocket(a, { read: throttle, write: throttle }), b));
  client.resume().write(BODY.subarray(0, 20_000));
  origin.resume().write(BODY);
  await until(() => client.bytesRead > 0 && origin.bytesRead > 0);
  origin.resetAndDestroy();
  expect((await once(client, 'error'))[0].code).toBe('ECONNRESET');
  expect((await failing).code).toMatch(/ECONNRESET|EPIPE/);
});

it('a throttled client gets a whole answer, though it writes to an origin that has closed', async () => {
  const { client, a, b, origin } = await fourSockets();
  const answer = BODY.subarray(0, 60_000);
  const relaying = relay(throttleSocket(a, { write: 200_000 }), b).catch(() => {});
  await once(origin.end(answer), 'finish');
  origin.destroy();
  // Each piece is answered, as by a window update.
  client.on('data', () => client.write('.')).on('error', () => {});
  await new Promise((resolve) => client.on('close', resolve).on('end', resolve));
  expect(client.bytesRead).toBe(answer.length);
  client.destroy();
  await relaying;
});

it.each([1_000, 50_000])(
  'an HTTP/2 answer of %i bytes is whole, though its sender closes the stream unread',
  async (size) => {
    const server = http2
      .createServer()
      .on('stream', (stream) => stream.end(BODY.subarray(0, size)));
    const session = destroyedAfterTest(http2.connect(`http://${LOOPBACK}:${await listen(server)}`));
    const { client, a } = await fourSockets();
    const upstream = session.request({ ':method': 'POST' });
    const relaying = relay(throttleSocket(a, { write: 200_000 }), upstream);
    expect(await buffer(client)).toHaveLength(size);
    expect(await relaying).toEqual({ aToB: 0, bToA: size });
    expect([a.destroyed, upstream.destroyed]).toEqual([true, true]);
  },
);
