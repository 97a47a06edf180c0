import { limitServer } from '@x/limit-listener';
import { destroyedAfterTest, isPending, messagesOn, until } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { kindNamed, limited, limitedKind } from './support.ts';

describe.each(serverKinds)('on $name', (kind) => {
  it('an exempt client is served past a full cap and queue, and is in no count', async () => {
    let isChecker = false;
    const options = { max: 0, maxWaiting: 1, exempt: () => isChecker };
    const { limit, port, join } = await limitedKind(kind, options);
    await join();
    isChecker = true;
    expect((await kind.connect(port).ask({ download: 3 })).body).toHaveLength(3);
    expect(limit).toMatchObject({ active: 0, waiting: 1, admitted: 0, refused: 0 });
  });

  it('a released connection stays open, and gives its slots back once', async () => {
    const options = { max: 1, maxPerClient: 1, yieldAfter: Infinity };
    const { server, limit, join } = await limitedKind(kind, options);
    const event = {
      raw: kind.secure ? 'secureConnection' : 'connection',
      ws: 'upgrade',
      http2: 'session',
    };
    const seen = once(server, event[kind.protocol] ?? 'request');
    const first = await join();
    const [[subject]] = await Promise.all([seen, first.ask()]);
    const socket = subject.socket ?? subject;
    const second = await join();
    limit.release(socket);
    limit.release(socket);
    await Promise.all([second.ask(), first.ask()]);
    const third = (await join()).ask();
    third.catch(() => {});
    first.close();
    await setTimeout(10);
    limit.release(socket);
    expect(await isPending(third)).toBe(true);
    expect(limit).toMatchObject({ active: 1, waiting: 1, admitted: 2, abandoned: 0 });
  });
});

it('a connection without a slot is not made to yield one', async () => {
  let isChecker = true;
  const kind = kindNamed('http');
  const { port, join } = await limitedKind(kind, {
    max: 0,
    yieldAfter: 0,
    exempt: () => isChecker,
  });
  const checker = kind.connect(port);
  await checker.ask();
  isChecker = false;
  await join();
  await checker.ask();
  await setTimeout(120);
  expect((await checker.ask({ download: 1 })).body).toHaveLength(1);
});

it.each([
  [() => JSON.parse('{'), /SyntaxError/],
  [async () => false, /result of exempt must be a boolean/],
])('an exempt that throws or is async refuses the client', async (exempt, message) => {
  const { refusals, join } = await limited(net.createServer(), { max: 1, exempt: exempt as never });
  await join();
  expect(refusals[0]!.reason).toBe('error');
  expect(String(refusals[0]!.error)).toMatch(message);
});

it('exempt and release check what they are given', () => {
  expect(() => limitServer(net.createServer(), { max: 1, exempt: [] as never })).toThrow(/exempt/);
  const limit = limitServer(net.createServer(), { max: 1 });
  for (const wrong of [undefined, {}, 'socket']) {
    expect(() => limit.release(wrong as never)).toThrow(/socket must be a socket/);
  }
});

it('admissions and refusals are published', async () => {
  const [admissions, refusals] = [messagesOn('x:limit:admit'), messagesOn('x:limit:refuse')];
  const { server, limit, join } = await limited(net.createServer(), { max: 1, maxWaiting: 1 });
  for (let count = 0; count < 3; count++) await join();
  limit.setMax(2);
  await until(() => limit.admitted === 2);
  const common = { server, socket: expect.any(net.Socket), client: '127.0.0.1' };
  expect(limit.timeWaited).toBeGreaterThan(0);
  expect(admissions).toEqual([
    { ...common, waited: 0 },
    { ...common, waited: limit.timeWaited },
  ]);
  expect(refusals).toEqual([{ ...common, reason: 'queue-full', waited: expect.any(Number) }]);
});

it.each([
  [{}, '::ffff:192.0.2.1'],
  [{ ipv6Prefix: 64 }, '192.0.2.1'],
])('an IPv4-mapped client counts as IPv4, and with %j is named %s', async (options, name) => {
  const admissions = messagesOn('x:limit:admit');
  const { server, refusals } = await limited(net.createServer(), {
    maxPerClient: 1,
    maxWaiting: 0,
    ...options,
  });
  for (const value of ['::ffff:192.0.2.1', '192.0.2.1', '::ffff:192.0.2.1']) {
    const socket = destroyedAfterTest(new net.Socket());
    server.emit('connection', Object.defineProperty(socket, 'remoteAddress', { value }));
  }
  await until(() => refusals.length === 2);
  expect([...admissions, ...refusals].map(({ client }) => client)).toEqual([
    name,
    '192.0.2.1',
    name,
  ]);
});
