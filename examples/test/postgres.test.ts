import { ByteBuf } from '@x/bytebuf';
import { DecodeError, PeekReader, TimeoutError } from '@x/peek';
import { listen, LOOPBACK, ScriptedSource } from '@x/testing';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { parse, serialize } from 'pg-protocol';
import { expect, it } from 'vitest';
import { backendMessage } from '../src/postgres/messages.ts';
import { decodeAll, run } from './protocol-support.ts';

/** What PostgreSQL 15 sent to the example: a start-up, a notice, two rows and a notification. */
const session = readFileSync(new URL('fixtures/postgres-session.bin', import.meta.url));

const failure = new ByteBuf()
  .writeString('E')
  .writePrefixed('uint32', (buf) => buf.writeString('SERROR\0C22012\0Mdivision by zero\0\0'), {
    lengthIncludesPrefix: true,
  })
  .toBytes();

/** Runs the program against a server that sends `answer`. */
async function query(answer: Uint8Array) {
  let sent: Promise<Buffer> | undefined;
  const server = createServer((socket) => {
    socket.write(answer);
    sent = buffer(socket).catch(() => Buffer.alloc(0));
  });
  const result = await run('postgres', [LOOPBACK, await listen(server), 'zoë', 'SELECT 1']);
  return { ...result, sent: await sent };
}

it('decodes a session as pg-protocol does', async () => {
  const bytes = Buffer.concat([session, failure]);
  const theirs: object[] = [];
  await parse(Readable.from([bytes]), (each) =>
    theirs.push({ ...each, message: (each as Error).message }),
  );
  const ours = await decodeAll(bytes, backendMessage);
  const names = { K: 'backendKeyData', A: 'notification' };
  const inTheirTerms = ours.map((message) => {
    if (message.name === 'authentication') return { name: ['authenticationOk'][message.method] };
    return message.name === 'other' ? { name: names[message.type] } : message;
  });
  expect(theirs).toMatchObject(inTheirTerms);
  expect(new Set(ours.map(({ name }) => name)).size).toBe(9);
});

it('keeps its place when a timeout comes between a length and its body', async () => {
  const source = new ScriptedSource().push(Uint8Array.of(0x5a, 0, 0, 0, 5));
  const reader = new PeekReader(source);
  await expect(reader.readMessage(backendMessage, { timeout: 2 })).rejects.toThrow(TimeoutError);
  source.push('I');
  expect(await reader.readMessage(backendMessage)).toEqual({ name: 'readyForQuery', status: 'I' });
});

it.each([
  ['a length below its own size', '5a00000003'],
  ['a field that is longer than its row', '440000000b00010000000961'],
])('refuses %s, and does not wait for more', async (_, digits) => {
  const reader = new PeekReader(new ScriptedSource().push(Buffer.from(digits, 'hex')));
  await expect(reader.readMessage(backendMessage)).rejects.toThrow(DecodeError);
});

it('sends what pg-protocol would, and prints the rows', async () => {
  const { code, stdout, stderr, sent } = await query(session);
  const expected = [
    serialize.startup({ user: 'zoë' }),
    serialize.query('SELECT 1'),
    serialize.end(),
  ];
  expect(sent).toEqual(Buffer.concat(expected));
  expect(stdout).toContain('id\tname\tnote\n1\tZoë\tNULL\n2\t東京\t\nSELECT 2\n');
  expect([code, stderr]).toEqual([0, 'NOTICE: table "absent" does not exist, skipping\n']);
});

it("fails with the server's error", async () => {
  expect(await query(failure)).toMatchObject({
    code: 1,
    stderr: 'Error: division by zero (22012)\n',
  });
});
