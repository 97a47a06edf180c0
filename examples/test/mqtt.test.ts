import { DecodeError, PeekReader } from '@x/peek';
import { listen, LOOPBACK, ScriptedSource, seededBytes } from '@x/testing';
import fc from 'fast-check';
import { generate, type Packet, parser } from 'mqtt-packet';
import { createServer } from 'node:net';
import { expect, it } from 'vitest';
import { brokerPacket } from '../src/mqtt/packets.ts';
import { decodeAll, run } from './protocol-support.ts';

const messageId = fc.integer({ min: 1, max: 0xffff });
const packets = fc.oneof(
  fc.record({
    cmd: fc.constant('publish'),
    topic: fc.string({ unit: 'grapheme', minLength: 1 }),
    payload: fc.constantFrom(0, 1, 120, 300).map((size) => Buffer.from(seededBytes(size))),
    qos: fc.nat(2),
    retain: fc.boolean(),
    dup: fc.boolean(),
    messageId,
  }),
  fc.record({ cmd: fc.constant('connack'), sessionPresent: fc.boolean(), returnCode: fc.nat(5) }),
  fc.record({
    cmd: fc.constant('suback'),
    messageId,
    granted: fc.array(fc.constantFrom(0, 1, 2, 0x80), { minLength: 1 }),
  }),
  fc.record({
    cmd: fc.constantFrom('puback', 'pubrec', 'pubrel', 'pubcomp', 'unsuback'),
    messageId,
  }),
  fc.constant({ cmd: 'pingresp' }),
);

it('decodes what mqtt-packet generates as mqtt-packet does', async () => {
  const property = fc.asyncProperty(fc.array(packets, { minLength: 1 }), async (list) => {
    const bytes = Buffer.concat(list.map((packet) => generate(packet as Packet)));
    const theirs: object[] = [];
    parser()
      .on('packet', (packet) => theirs.push({ messageId: undefined, ...packet }))
      .parse(bytes);
    const ours = (await decodeAll(bytes, brokerPacket)).map((packet) =>
      'payload' in packet ? { ...packet, payload: Buffer.from(packet.payload) } : packet,
    );
    expect(ours).toHaveLength(list.length);
    expect(theirs).toMatchObject(ours);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

it.each([
  ["a client's packet", 'c000', SyntaxError],
  ['QoS 3', '3603000161', SyntaxError],
  ['a length of five bytes', '308080808001', SyntaxError],
  ['a topic that is longer than its packet', '3003000961', DecodeError],
])('refuses %s, and does not wait for more', async (_, digits, type) => {
  const reader = new PeekReader(new ScriptedSource().push(Buffer.from(digits, 'hex')));
  await expect(reader.readMessage(brokerPacket)).rejects.toThrow(type);
});

/** Runs the program against a broker that hangs up at the first acknowledgement. */
async function subscribe(returnCode: number) {
  const received: Packet[] = [];
  const publish = { cmd: 'publish', dup: false, retain: false } as const;
  const answers: Record<string, Packet[]> = {
    connect: [{ cmd: 'connack', returnCode, sessionPresent: false }],
    subscribe: [
      { cmd: 'suback', messageId: 1, granted: [1] },
      { ...publish, topic: 'größe/a', payload: '1', qos: 0 },
      { ...publish, topic: 'größe/b', payload: 'é'.repeat(10_000), qos: 1, messageId: 7 },
    ],
  };
  const broker = createServer((socket) => {
    const incoming = parser().on('packet', (packet) => {
      received.push(packet);
      for (const answer of answers[packet.cmd] ?? []) socket.write(generate(answer));
      if (packet.cmd === 'puback') socket.end();
    });
    socket.on('error', () => {}).on('data', (chunk) => incoming.parse(chunk));
  });
  return { ...(await run('mqtt', [LOOPBACK, await listen(broker), 'größe/#'])), received };
}

it('subscribes, prints and acknowledges', async () => {
  expect(await subscribe(0)).toMatchObject({
    code: 0,
    stdout: `größe/a 1\ngröße/b ${'é'.repeat(10_000)}\n`,
    received: [
      { cmd: 'connect', protocolVersion: 4, clean: true, clientId: '' },
      { cmd: 'subscribe', subscriptions: [{ topic: 'größe/#', qos: 1 }] },
      { cmd: 'puback', messageId: 7 },
    ],
  });
});

it('says why the broker refused it', async () => {
  expect(await subscribe(5)).toMatchObject({ code: 1, stderr: expect.stringContaining('code 5') });
});
