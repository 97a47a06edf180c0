// Subscribes to an MQTT broker, and prints what is published until the broker hangs up:
//   node examples/dist/mqtt/main.js 127.0.0.1 1883 'sensors/#'
import { BufferedWriter } from '@x/bytebuf';
import { PeekReader } from '@x/peek';
import { connect } from 'node:net';
import { brokerPacket, writeConnect, writePuback, writeSubscribe } from './packets.ts';

const REFUSED = 0x80;

const [host, port, filter] = process.argv.slice(2);
if (host === undefined || port === undefined || filter === undefined) {
  console.error('Usage: node examples/dist/mqtt/main.js HOST PORT TOPIC');
  process.exit(2);
}

try {
  // Half-open, so that what came with the broker's end can still be acknowledged.
  const socket = connect({ host, port: Number(port), allowHalfOpen: true });
  await using reader = new PeekReader(socket);
  const out = new BufferedWriter(socket);
  await out.writeMessage(writeConnect);
  const answer = await reader.readMessage(brokerPacket, { timeout: 10_000 });
  if (answer?.cmd !== 'connack') throw new Error('The broker did not answer the connect');
  if (answer.returnCode !== 0) throw new Error(`The broker refused with code ${answer.returnCode}`);

  await out.writeMessage((buf) => writeSubscribe(buf, 1, filter));
  for await (const packet of reader.messages(brokerPacket)) {
    if (packet.cmd === 'suback' && packet.granted[0] === REFUSED) {
      throw new Error(`The broker refused the topic ${filter}`);
    }
    if (packet.cmd !== 'publish') continue;
    const { topic, payload, messageId } = packet;
    console.log(topic, new TextDecoder().decode(payload));
    if (messageId !== undefined) await out.writeMessage((buf) => writePuback(buf, messageId));
  }
  await out.close();
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
