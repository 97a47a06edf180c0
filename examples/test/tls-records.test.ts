import { PeekReader } from '@x/peek';
import {
  certificate,
  destroyedAfterTest,
  digestOf,
  listen,
  LOOPBACK,
  ScriptedSource,
  seededBytes,
  until,
} from '@x/testing';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import tls from 'node:tls';
import { expect, it, onTestFinished } from 'vitest';
import { serverName, tlsRecord } from '../src/tls/records.ts';
import { recordRelay } from '../src/tls/relay.ts';
import { programOf } from './protocol-support.ts';

const echoServer = () =>
  listen(
    tls.createServer({ ...certificate, allowHalfOpen: true }, (socket) => socket.pipe(socket)),
  );

/** TLS checks every byte, so this works only if each record comes through as it was. */
function echo(port: number, bytes: Uint8Array, options: tls.ConnectionOptions) {
  const socket = tls.connect({ host: LOOPBACK, port, ca: certificate.cert, ...options });
  return buffer(destroyedAfterTest(socket).end(bytes));
}

it.each([
  ['TLSv1.2', 24],
  ['TLSv1.3', 17],
] as const)('carries a live handshake of %s, and its data', async (maxVersion, overhead) => {
  const log: string[] = [];
  const port = await listen(recordRelay(LOOPBACK, await echoServer(), (line) => log.push(line)));
  const bytes = seededBytes(200_000);
  const answer = await echo(port, bytes, { maxVersion, servername: 'localhost' });
  expect(digestOf(answer)).toBe(digestOf(bytes));
  expect(log[0]).toMatch(/^> handshake, \d+ bytes, for "localhost"$/);
  expect(log[1]).toMatch(/^< handshake/);
  expect(log).toContain('< change_cipher_spec, 1 bytes');
  expect(log).toContain(`> application_data, ${16_384 + overhead} bytes`);
});

it.each([
  ['47', 'not a TLS record'],
  ['160900', 'version 0x900'],
  ['170303ffff', 'too long'],
])('refuses %s with no wait for more', async (digits, fault) => {
  const reader = new PeekReader(new ScriptedSource().push(Buffer.from(digits, 'hex')));
  await expect(reader.readMessage(tlsRecord)).rejects.toThrow(fault);
});

it('finds no name in a ClientHello that goes on in the next record', () => {
  const fragment = Uint8Array.of(1, 0, 1, 0, 3, 3);
  expect(serverName({ type: 'handshake', version: 0x301, fragment })).toBeUndefined();
});

it('runs as a program', async () => {
  const child = spawn(process.execPath, [programOf('tls'), LOOPBACK, String(await echoServer())]);
  onTestFinished(() => void child.kill());
  const port = Number(/:(\d+)/.exec(String(await once(child.stdout, 'data')))![1]);
  let output = '';
  child.stdout.on('data', (chunk) => (output += String(chunk)));
  expect(String(await echo(port, Buffer.from('hi'), {}))).toBe('hi');
  await until(() => output.includes('< application_data'));
  expect(output).toMatch(/^> handshake, \d+ bytes\n< handshake/);
});
