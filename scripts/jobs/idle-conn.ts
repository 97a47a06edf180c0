// Sees a download stall, and the server drop the connection that it was on.
import { TimeoutError, watchServer } from '@x/idle-conn';
import { stallGuard } from '@x/idle-conn/stall';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import net from 'node:net';

export async function job(): Promise<void> {
  const server = net.createServer((socket) => socket.write('hello'));
  let dropped = 0;
  watchServer(server, { idleTimeout: 1_000, onIdle: () => dropped++ });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const socket = net.connect((server.address() as net.AddressInfo).port, '127.0.0.1');
  const closed = once(socket, 'close');
  await once(socket, 'readable');

  const reader = stallGuard(socket, { stallTimeout: 20, closeOnTimeout: false });
  assert.equal(await new Response(await reader.read()).text(), 'hello');
  await assert.rejects(reader.read(), TimeoutError);
  await reader.handBack();
  socket.resume();
  await closed;
  assert.equal(dropped, 1);
  server.close();
}
