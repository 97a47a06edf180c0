// Plain JavaScript and free of vitest, as the benchmarks use it too.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * A loopback proxy that makes the server at `port` seem far away. Each direction is delayed by half
 * of what `roundTrip` gives at that moment, and bytes keep their order.
 *
 * @param {number} port
 * @param {() => number} roundTrip In milliseconds.
 */
export async function startDelayingProxy(port, roundTrip) {
  const sockets = new Set();
  function forward(from, to) {
    let sent = Promise.resolve();
    const later = (action) => {
      const due = new Promise((resolve) => setTimeout(resolve, roundTrip() / 2));
      sent = Promise.all([sent, due]).then(action);
    };
    sockets.add(from);
    from.on('data', (chunk) => later(() => void to.write(chunk))).on('error', () => {});
    from.on('close', () => later(() => void to.destroy()));
  }
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: '127.0.0.1', port, noDelay: true });
    forward(client, upstream);
    forward(upstream, client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    port: /** @type {import('node:net').AddressInfo} */ (server.address()).port,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
