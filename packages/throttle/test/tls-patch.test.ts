// In a file of its own, as the patch stays for the life of the process.
import { destroyedAfterTest, listen, LOOPBACK } from '@x/testing';
import { throttleResponse, throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import tls from 'node:tls';
import { expect, it } from 'vitest';

it('leaves TLSSocket alone for a plain HTTP server, until a socket goes to the app', async () => {
  const { _init } = tls.TLSSocket.prototype;
  const server = http.createServer((_, response) => {
    throttleResponse(response, { bytesPerSecond: 10_000, burst: 50 });
    response.end();
  });
  throttleServer(server, { read: 1e6, write: 1e6 });
  const client = destroyedAfterTest(net.connect(await listen(server), LOOPBACK)).resume();
  client.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n');
  await once((await once(server, 'request'))[1], 'close');
  expect(tls.TLSSocket.prototype._init).toBe(_init);
  client.write('CONNECT a:1 HTTP/1.1\r\nHost: a\r\n\r\n');
  destroyedAfterTest((await once(server, 'connect'))[1]);
  expect(tls.TLSSocket.prototype._init).not.toBe(_init);
});
