import { relay } from '@x/ctxio';
import { PeekReader } from '@x/peek';
import { digestOf, isPending, rejectionOf, seededBytes, socketPair, until } from '@x/testing';
import { Throttle } from '@x/throttle';
import { throttleSocket } from '@x/throttle/node';
import { once } from 'node:events';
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
  const throttle = new Throttle({ bytesPerSecond: 10_000 });
  const failing = rejectionOf(relay(throttleSocket(a, { read: throttle, write: throttle }), b));
  client.resume().write(BODY.subarray(0, 20_000));
  origin.resume().write(BODY);
  await until(() => client.bytesRead > 0 && origin.bytesRead > 0);
  origin.resetAndDestroy();
  expect((await once(client, 'error'))[0].code).toBe('ECONNRESET');
  expect((await failing).code).toMatch(/ECONNRESET|EPIPE/);
});
