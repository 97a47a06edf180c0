// For HTTP/1, raw sockets that parse nothing, so that the server is the bottleneck.
import { once } from 'node:events';
import http2 from 'node:http2';
import net from 'node:net';
import tls from 'node:tls';

const REQUEST = Buffer.from('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
/** A browser's. */
const WINDOW = 6 * 2 ** 20;
const buffer = Buffer.alloc(65_536);

function runHttp1Client({ protocol, port, ca, each, lastByte }) {
  return new Promise((resolve, reject) => {
    let answered = 0;
    const callback = (length) => {
      if (buffer[length - 1] !== lastByte) return;
      if (++answered < each) socket.write(REQUEST);
      else socket.end();
    };
    const options = { port, host: '127.0.0.1', ca, onread: { buffer, callback } };
    const socket = (protocol === 'HTTP' ? net : tls).connect(options).setNoDelay();
    socket.on('error', reject).on('close', () => resolve(answered));
    socket.write(REQUEST);
  });
}

async function runHttp2Client({ port, ca, each }) {
  const settings = { initialWindowSize: WINDOW };
  const session = http2.connect(`https://127.0.0.1:${port}`, { ca, settings });
  await once(session, 'connect');
  session.setLocalWindowSize(WINDOW);
  let answered = 0;
  for (; answered < each; answered++) await once(session.request().resume(), 'end');
  await new Promise((resolve) => session.close(resolve));
  return answered;
}

process.on('disconnect', () => process.exit());
process.on('message', async (load) => {
  const runClient = load.protocol === 'HTTP/2' ? runHttp2Client : runHttp1Client;
  const counts = await Promise.all(Array.from({ length: load.connections }, () => runClient(load)));
  process.send(counts.reduce((sum, count) => sum + count));
});
