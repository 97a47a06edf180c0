// Runs SQL on a PostgreSQL server that asks for no password, and prints what it answers:
//   node examples/dist/postgres/main.js 127.0.0.1 5432 postgres 'SELECT version()'
import { BufferedWriter } from '@x/bytebuf';
import { PeekReader } from '@x/peek';
import { connect } from 'node:net';
import { backendMessage, writeQuery, writeStartup, writeTerminate } from './messages.ts';

const [host, port, user, sql] = process.argv.slice(2);
if (host === undefined || port === undefined || user === undefined || sql === undefined) {
  console.error('Usage: node examples/dist/postgres/main.js HOST PORT USER SQL');
  process.exit(2);
}

async function printUntilReady(reader: PeekReader): Promise<void> {
  for await (const message of reader.messages(backendMessage, { preventCancel: true })) {
    switch (message.name) {
      case 'readyForQuery':
        return;
      case 'authentication':
        if (message.method !== 0) throw new Error('The server asks for a password');
        break;
      case 'error':
        throw new Error(`${message.message} (${message.code})`);
      case 'notice':
        console.error(`${message.severity}: ${message.message}`);
        break;
      case 'rowDescription':
        console.log(message.fields.map(({ name }) => name).join('\t'));
        break;
      case 'dataRow':
        console.log(message.fields.map((field) => field ?? 'NULL').join('\t'));
        break;
      case 'commandComplete':
        console.log(message.text);
    }
  }
  throw new Error('The server has closed the connection');
}

try {
  const socket = connect(Number(port), host);
  await using reader = new PeekReader(socket);
  const out = new BufferedWriter(socket);
  await out.writeMessage((buf) => writeStartup(buf, { user, client_encoding: 'UTF8' }));
  await printUntilReady(reader);
  await out.writeMessage((buf) => writeQuery(buf, sql));
  await printUntilReady(reader);
  await out.writeMessage(writeTerminate);
  await out.close();
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
