import { ByteBuf } from '@x/bytebuf';
import { DecodeError, PeekReader } from '@x/peek';
import { checkDecoder } from '@x/peek/testing';
import { listen, LOOPBACK, ScriptedSource } from '@x/testing';
import dnsPacket from 'dns-packet';
import { createServer } from 'node:net';
import { expect, it } from 'vitest';
import { message, TYPES, writeQuery } from '../src/dns/message.ts';
import { run } from './protocol-support.ts';

const framed = (...digits) =>
  new ByteBuf().writePrefixedString('uint16', digits.join('').replaceAll(' ', ''), 'hex').toBytes();

/** What dns-packet makes of `bytes`, in the example's terms. */
function theirs(bytes) {
  const packet = dnsPacket.streamDecode(Buffer.from(bytes));
  const records = (list) =>
    list.map(({ name, type, ttl, data }) => ({ name, type: TYPES[type], ttl, data }));
  return {
    id: packet.id,
    isResponse: packet.flag_qr,
    opcode: (packet.flags >> 11) & 0xf,
    recursionDesired: packet.flag_rd,
    rcode: packet.flags & 0xf,
    questions: records(packet.questions),
    answers: records(packet.answers),
    authorities: records(packet.authorities),
    additionals: records(packet.additionals),
  };
}

const plain = dnsPacket.streamEncode({
  id: 7,
  type: 'response',
  flags: (2 << 11) | dnsPacket.AUTHORITATIVE_ANSWER | 3,
  questions: [{ type: 'A', name: 'www.example.com' }],
  answers: [
    { type: 'CNAME', name: 'www.example.com', ttl: 60, data: 'example.com' },
    { type: 'A', name: 'example.com', ttl: 2 ** 31, data: '192.0.2.1' },
  ],
  authorities: [{ type: 'NS', name: '.', data: 'a.example' }],
  additionals: [
    { type: 'AAAA', name: 'a.example', data: '2001:1db8:1111:2222:3333:4444:5555:6666' },
  ],
});

// dns-packet writes no pointers. Here one leads out of a record's data, and one leads to that one.
const compressed = framed(
  '0008 8180 0001 0001 0000 0001',
  '07 6578616d706c65 03 636f6d 00 000f 0001',
  'c00c 000f 0001 0000003c 0009 000a 04 6d61696c c00c',
  'c02b 0001 0001 0000003c 0004 c0000219',
);

it('reads what dns-packet does, however it arrives', async () => {
  const messages = await checkDecoder(message, Buffer.concat([plain, compressed, plain]));
  expect(messages).toEqual([plain, compressed, plain].map(theirs));
  expect(messages[1].additionals[0].name).toBe('mail.example.com');
});

it('writes compressed names that dns-packet reads', async () => {
  const names = ['example.com', 'www.example.com', 'a.www.example.com', 'example.org'];
  const questions = names.map((name) => ({ name, type: TYPES.A }));
  const buf = new ByteBuf();
  writeQuery(buf, 9, questions);
  expect(buf.toString('latin1').match(/example|www/g)).toHaveLength(3);
  expect(theirs(buf.view())).toMatchObject({ id: 9, recursionDesired: true, questions });
  expect(await checkDecoder(message, buf.view())).toEqual([theirs(buf.view())]);
});

const ONE_QUESTION = '0001 0100 0001 0000 0000 0000';

it.each([
  ['a pointer to itself', [ONE_QUESTION, 'c00c 0001 0001'], /loop of pointers/],
  ['a loop through a label', [ONE_QUESTION, '01 61 c00c 0001 0001'], /name is too long/],
  ['a pointer past its end', [ONE_QUESTION, 'c0ff 0001 0001'], DecodeError],
  ['counts with no records', ['0001 8180 ffff ffff ffff ffff'], DecodeError],
  [
    'an address of 3 bytes',
    ['0001 8180 0000 0001 0000 0000 00 0001 0001 00000000 0003 010203 04'],
    DecodeError,
  ],
])('refuses a message with %s, and does not wait for more', async (_fault, digits, error) => {
  const reader = new PeekReader(new ScriptedSource().push(framed(...digits)));
  await expect(reader.readMessage(message)).rejects.toThrow(error);
});

it('asks a server that dns-packet runs', async () => {
  const server = createServer((socket) => {
    socket.once('data', (query) => {
      const { id, questions } = dnsPacket.streamDecode(query);
      const answers = [{ ...questions[0], ttl: 60, data: '192.0.2.1' }];
      socket.end(dnsPacket.streamEncode({ id, type: 'response', questions, answers }));
    });
  });
  const { stdout } = await run('dns', [LOOPBACK, await listen(server), 'example.com']);
  expect(stdout).toBe('example.com 60 192.0.2.1\n');
});
