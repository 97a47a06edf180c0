// Asks a DNS server over TCP, and prints its answers:
//   node examples/dist/dns/main.js 127.0.0.1 53 example.com MX
import { BufferedWriter } from '@x/bytebuf';
import { PeekReader } from '@x/peek';
import { randomInt } from 'node:crypto';
import { connect } from 'node:net';
import { message, TYPES, writeQuery } from './message.ts';

const [host, port, name, typeName = 'A'] = process.argv.slice(2);
const type = new Map(Object.entries(TYPES)).get(typeName);
if (host === undefined || port === undefined || name === undefined || type === undefined) {
  const types = Object.keys(TYPES).join('|');
  console.error(`Usage: node examples/dist/dns/main.js HOST PORT NAME [${types}]`);
  process.exit(2);
}

try {
  const socket = connect(Number(port), host);
  await using reader = new PeekReader(socket);
  const id = randomInt(2 ** 16);
  await new BufferedWriter(socket).writeMessage((buf) => writeQuery(buf, id, [{ name, type }]));
  const response = await reader.readMessage(message, { timeout: 10_000 });
  if (response?.id !== id) throw new Error('The server did not answer the query');
  if (response.rcode !== 0) throw new Error(`The server refused with code ${response.rcode}`);
  for (const answer of response.answers) console.log(answer.name, answer.ttl, answer.data);
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
