// MQTT 3.1.1. A packet is a byte of type and flags, a varint length, and a body.
import type { ByteBuf, ReadableBuf } from '@x/bytebuf';

/** By their numbers, from 1. */
// prettier-ignore
const COMMANDS = [
  'connect', 'connack', 'publish', 'puback', 'pubrec', 'pubrel', 'pubcomp',
  'subscribe', 'suback', 'unsubscribe', 'unsuback', 'pingreq', 'pingresp', 'disconnect',
] as const;
/** What a varint of four bytes holds. */
const LONGEST_BODY = 2 ** 28 - 1;

interface Publish {
  cmd: 'publish';
  topic: string;
  payload: Uint8Array;
  qos: number;
  retain: boolean;
  dup: boolean;
  messageId: number | undefined;
}

export type BrokerPacket =
  | Publish
  | { cmd: 'connack'; sessionPresent: boolean; returnCode: number }
  | { cmd: 'suback'; messageId: number; granted: number[] }
  | { cmd: 'puback' | 'pubrec' | 'pubrel' | 'pubcomp' | 'unsuback'; messageId: number }
  | { cmd: 'pingresp' };

/** Reads one packet from a broker, as if all of its bytes were there. */
export function brokerPacket(input: ReadableBuf): BrokerPacket {
  const first = input.readUint8();
  const length = input.readVarUint();
  if (length > LONGEST_BODY) throw new SyntaxError(`A packet of ${length} bytes is too long`);
  return input.within(length, (body) => packetOf(first, body));
}

function packetOf(first: number, body: ReadableBuf): BrokerPacket {
  const cmd = COMMANDS[(first >> 4) - 1];
  switch (cmd) {
    case 'publish':
      return publish(first, body);
    case 'connack':
      return { cmd, sessionPresent: (body.readUint8() & 1) !== 0, returnCode: body.readUint8() };
    case 'suback':
      return { cmd, messageId: body.readUint16(), granted: [...body.readView(body.readableBytes)] };
    case 'puback':
    case 'pubrec':
    case 'pubrel':
    case 'pubcomp':
    case 'unsuback':
      return { cmd, messageId: body.readUint16() };
    case 'pingresp':
      return { cmd };
    default:
      throw new SyntaxError(`No broker sends a packet of type ${first >> 4}`);
  }
}

function publish(flags: number, body: ReadableBuf): Publish {
  const qos = (flags >> 1) & 3;
  if (qos === 3) throw new SyntaxError('There is no QoS 3');
  const topic = body.readPrefixedString('uint16');
  const messageId = qos > 0 ? body.readUint16() : undefined;
  const [retain, dup] = [(flags & 1) !== 0, (flags & 8) !== 0];
  return {
    cmd: 'publish',
    topic,
    payload: body.readView(body.readableBytes),
    qos,
    retain,
    dup,
    messageId,
  };
}

/** Asks for a clean session, under a name that the broker picks, with no keep-alive. */
export function writeConnect(buf: ByteBuf): void {
  buf.writeUint8(0x10).writePrefixed('varint', () => {
    buf.writePrefixedString('uint16', 'MQTT').writeUint8(4).writeUint8(0x02);
    buf.writeUint16(0).writePrefixedString('uint16', '');
  });
}

/** Subscribes with QoS 1. */
export function writeSubscribe(buf: ByteBuf, messageId: number, topic: string): void {
  buf.writeUint8(0x82).writePrefixed('varint', () => {
    buf.writeUint16(messageId).writePrefixedString('uint16', topic).writeUint8(1);
  });
}

export function writePuback(buf: ByteBuf, messageId: number): void {
  buf.writeUint8(0x40).writeUint8(2).writeUint16(messageId);
}
