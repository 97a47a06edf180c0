// Opens loopback connections that say nothing, in a process apart from the one that is measured.
import { once } from 'node:events';
import net from 'node:net';

/** Below the server's backlog. */
const BATCH = 250;

process.on('disconnect', () => process.exit());
process.once('message', async ({ port, count }) => {
  for (let opened = 0; opened < count; opened += BATCH) {
    const batch = Array.from({ length: BATCH }, () => net.connect(port, '127.0.0.1'));
    await Promise.all(batch.map((socket) => once(socket, 'connect')));
  }
});
