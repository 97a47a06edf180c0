// Raw sockets that parse nothing, so that the server is the bottleneck.
import net from 'node:net';

const REQUEST = Buffer.from('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
const buffer = Buffer.alloc(65_536);

function runClient({ port, each, ending }) {
  const lastByte = ending.charCodeAt(ending.length - 1);
  return new Promise((resolve, reject) => {
    let answered = 0;
    const callback = (length) => {
      if (buffer[length - 1] !== lastByte) return;
      if (++answered < each) socket.write(REQUEST);
      else socket.end();
    };
    const onread = { buffer, callback };
    const socket = net.connect({ port, host: '127.0.0.1', noDelay: true, onread });
    socket.on('error', reject).on('close', () => resolve(answered));
    socket.write(REQUEST);
  });
}

process.on('disconnect', () => process.exit());
process.on('message', async (load) => {
  const counts = await Promise.all(Array.from({ length: load.connections }, () => runClient(load)));
  process.send(counts.reduce((sum, count) => sum + count));
});
