import { destroyedAfterTest, LOOPBACK, rejectionOf, socketPair, utf8 } from '@x/testing';
import { describeWithRedis, startRedis } from '@x/testing/redis';
import { connect } from 'node:net';
import { expect, it, vi } from 'vitest';
import { RedisClient } from '../src/redis/client.ts';
import { reply, ReplyError } from '../src/redis/resp.ts';
import { decodeAll, run } from './protocol-support.ts';

async function start() {
  const server = await startRedis();
  const socket = destroyedAfterTest(connect(server.port, LOOPBACK));
  return { server, socket, redis: new RedisClient(socket) };
}

describeWithRedis('the Redis client', () => {
  it('gives each kind of reply to its own command', async () => {
    const { redis } = await start();
    const large = 'é\r\n'.repeat(300_000);
    const replies = await Promise.all([
      redis.command('SET', 'large', large),
      redis.command('GET', 'absent'),
      rejectionOf(redis.command('INCR', 'large')),
      rejectionOf(redis.command()),
      redis.command('INCRBY', 'count', '-9223372036854775808'),
      redis.command('EVAL', "return {1, {'', false}, {}}", '0'),
      redis.command('GET', 'large').then((value) => value === large),
      redis.quit(),
    ]);
    expect(replies).toEqual([
      'OK',
      null,
      expect.any(ReplyError),
      expect.any(RangeError),
      -(2n ** 63n),
      [1, ['', null], []],
      true,
      undefined,
    ]);
  });

  it('sends 10,000 commands in a few writes', async () => {
    const { redis, socket } = await start();
    const write = vi.spyOn(socket, 'write');
    const counts = Array.from({ length: 10_000 }, (_, index) => index + 1);
    expect(await Promise.all(counts.map(() => redis.command('INCR', 'n')))).toEqual(counts);
    expect(write.mock.calls.length).toBeLessThan(10);
  });

  it('rejects waiting and later commands when the server dies', async () => {
    const { redis, server } = await start();
    await redis.command('PING');
    const blocked = rejectionOf(redis.command('BLPOP', 'list', '0'));
    await server.kill();
    expect(String(await blocked)).toMatch(/closed|ECONNRESET|EPIPE/);
    await expect(redis.command('PING')).rejects.toThrow('closed');
  });

  it('runs as a program', async () => {
    const { port } = await startRedis();
    const { code, stdout } = await run(
      'redis',
      [LOOPBACK, port],
      'SET a 1\r\n\nINCR a\nNOPE\nGET b',
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(/^OK\n2\n\(error\) ERR unknown command.*\nnull\n$/);
  });
});

it('decodes replies however they are cut', async () => {
  const bytes = utf8('+OK\r\n$-1\r\n*2\r\n:-7\r\n$4\r\né\r\n\r\n*-1\r\n');
  expect(await decodeAll(bytes, reply)).toEqual(['OK', null, [-7, 'é\r\n'], null]);
});

it.each([
  ['HTTP/1.1 400 Bad Request\r\n', "No reply starts with 'H'"],
  ['$1\r\nabc\r\n', 'lacks its CRLF'],
  ['*1\r\n'.repeat(100), 'nested'],
  ['$999999999\r\n', 'maxMessageLength'],
  ['$5\r\nab', 'only 6 are left'],
])('names the fault in the answer %j', async (answer, fault) => {
  const [client, server] = await socketPair();
  const ping = new RedisClient(client).command('PING');
  server.on('error', () => {}).end(answer);
  await expect(ping).rejects.toThrow(fault);
});
