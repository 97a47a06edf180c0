// The two ends of a relayed connection, in a process of their own: an echo server, and its clients.
import { once } from 'node:events';
import net from 'node:net';

const LOOPBACK = '127.0.0.1';
const block = Buffer.alloc(2 ** 20, 7);
const readBuffer = Buffer.alloc(65_536);
let quiet = [];

/** Sends `count` messages of `size` bytes, each once all but `ahead` of the earlier ones are back. */
function converse(port, { count, size, ahead }) {
  return new Promise((resolve, reject) => {
    let [sent, received] = [0, 0];
    const sendMore = () => {
      for (; sent < count && (sent - ahead) * size <= received; sent++) {
        socket.write(block.subarray(0, size));
      }
      if (received === count * size) socket.end();
    };
    const callback = (length) => void sendMore((received += length));
    const onread = { buffer: readBuffer, callback };
    const socket = net.connect({ port, host: LOOPBACK, noDelay: true, onread });
    socket.on('error', reject).on('close', () => resolve(received));
    sendMore();
  });
}

/** Echoes `size` bytes on each of `connections`, and leaves them open. */
async function fallSilent(port, { connections, size }) {
  for (const socket of quiet) socket.end();
  quiet = [];
  while (quiet.length < connections) {
    const socket = net.connect(port, LOOPBACK);
    socket.write(block.subarray(0, size));
    while (socket.bytesRead < size) await once(socket, 'data');
    quiet.push(socket);
  }
  return quiet.length;
}

// HAProxy resets the connection by which we see that it has started.
const echo = net.createServer({ noDelay: true }, (socket) =>
  socket.on('error', () => {}).pipe(socket),
);
await once(echo.listen(0, LOOPBACK), 'listening');
process.on('disconnect', () => process.exit());
process.on('message', async ({ port, ...load }) => {
  if (!load.count) return process.send(await fallSilent(port, load));
  const clients = Array.from({ length: load.connections }, () => converse(port, load));
  process.send((await Promise.all(clients)).reduce((sum, bytes) => sum + bytes));
});
process.send(echo.address().port);
