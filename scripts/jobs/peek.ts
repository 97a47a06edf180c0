// Reads a file's lines from both ends, and serves HTTP behind a multiplexer.
import { PeekReader } from '@x/peek';
import { matchHttp1, muxServer, openShared } from '@x/peek/node';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createReadStream, writeFileSync } from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

export async function job(): Promise<void> {
  writeFileSync('log.txt', '\ufefffirst\r\n日本\nlast');
  const lines = [];
  for await (const line of new PeekReader(createReadStream('log.txt')).lines()) lines.push(line);
  assert.deepEqual(lines, ['first', '日本', 'last']);
  await using shared = await openShared('log.txt');
  assert.equal(await shared.reverseReader().readLine(), 'last');

  const server = http.createServer((request, response) => response.end(request.url));
  const front = muxServer([{ match: matchHttp1, server }]);
  await once(front.listen(0, '127.0.0.1'), 'listening');
  const response = await fetch(`http://127.0.0.1:${(front.address() as AddressInfo).port}/muxed`);
  assert.equal(await response.text(), '/muxed');
  front.close();
  front.closeAllConnections();
}
