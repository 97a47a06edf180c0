import { fork } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { fileURLToPath } from 'node:url';

export const LOOPBACK = '127.0.0.1';

/** The far ends of a transfer, by name. */
const servers = {
  /** Sends as many bytes as the client's first packet says. */
  sender: () =>
    net.createServer((socket) => {
      const chunk = Buffer.alloc(2 ** 20, 7);
      socket.once('data', async (size) => {
        for (let left = Number(size); left > 0; left -= chunk.length) {
          if (!socket.write(chunk)) await once(socket, 'drain');
        }
        socket.end();
      });
    }),
  /** Answers with the number of bytes that it got. */
  counter: () =>
    net.createServer({ allowHalfOpen: true }, (socket) => {
      socket.resume().on('end', () => socket.end(String(socket.bytesRead)));
    }),
  /** The same, over HTTP. */
  httpCounter: () =>
    http.createServer((request, response) => {
      let count = 0;
      request.on('data', ({ length }) => (count += length));
      request.on('end', () => response.end(String(count)));
    }),
};

const thisFile = fileURLToPath(import.meta.url);

/** Starts those servers in a process that ends with this one, and gives their ports. */
export async function startFarEnds() {
  const [ports] = await once(fork(thisFile), 'message');
  return ports;
}

if (process.argv[1] === thisFile) {
  const ports = {};
  for (const [name, create] of Object.entries(servers)) {
    const server = create().listen(0, LOOPBACK);
    await once(server, 'listening');
    ports[name] = server.address().port;
  }
  process.on('disconnect', () => process.exit());
  process.send(ports);
}
