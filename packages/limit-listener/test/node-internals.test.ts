// Each undocumented field of Node's that is used: that it is there, and what happens without it.
import { setKeepAlive } from '../src/server/keep-alive.ts';
import { destroyedAfterTest, listen, LOOPBACK } from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { expect, it } from 'vitest';

it('makes a response the last of its connection', async () => {
  const server = http.createServer();
  const client = destroyedAfterTest(net.connect(await listen(server), LOOPBACK));
  client.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
  const [, response] = await once(server, 'request');
  expect(setKeepAlive(response, false)).toBe(true);
  response.end();
  expect(String((await once(client, 'data'))[0])).toMatch(/Connection: close/);
});

it('leaves keep-alive alone without the field', () => {
  const response = {} as http.ServerResponse;
  expect([setKeepAlive(response, false), response]).toEqual([false, {}]);
});
