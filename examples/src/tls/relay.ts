import { BufferedWriter } from '@x/bytebuf';
import { PeekReader } from '@x/peek';
import net from 'node:net';
import { serverName, tlsRecord, writeRecord } from './records.ts';

type Log = (line: string) => void;

/** A server that passes its clients on to `host`, record by record, and logs each. */
export function recordRelay(host: string, port: number, log: Log): net.Server {
  return net.createServer({ allowHalfOpen: true }, (client) => {
    const server = net.connect({ host, port, allowHalfOpen: true });
    Promise.all([relay(client, server, '>', log), relay(server, client, '<', log)]).catch(
      (error) => {
        log(String(error));
        client.destroy();
        server.destroy();
      },
    );
  });
}

async function relay(from: net.Socket, to: net.Socket, arrow: string, log: Log): Promise<void> {
  const out = new BufferedWriter(to);
  let isFirst = true;
  for await (const record of new PeekReader(from).messages(tlsRecord)) {
    const name = isFirst ? serverName(record) : undefined;
    isFirst = false;
    const asksFor = name === undefined ? '' : `, for ${JSON.stringify(name)}`;
    log(`${arrow} ${record.type}, ${record.fragment.length} bytes${asksFor}`);
    await out.writeMessage((buf) => writeRecord(buf, record));
  }
  await out.close();
}
