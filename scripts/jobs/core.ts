// Times a read out on a real socket, and then gets every byte.
import { fromText, TimeoutError, toReadableStream, toReader, Watchdog } from '@x/core';
import { toNodeReadable } from '@x/core/node';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import net from 'node:net';

export async function job(): Promise<void> {
  const server = net.createServer((socket) => {
    socket.once('data', () => toNodeReadable(fromText('late, but whole')).pipe(socket));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const socket = net.connect((server.address() as net.AddressInfo).port, '127.0.0.1');
  const reader = toReader(socket);
  await assert.rejects(reader.read({ signal: new Watchdog(20).signal }), TimeoutError);
  socket.write('go');
  assert.equal(await new Response(await reader.read({ max: 6 })).text(), 'late, ');
  assert.equal(await new Response(toReadableStream(socket)).text(), 'but whole');
  server.close();
}
