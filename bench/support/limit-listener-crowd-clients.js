import net from 'node:net';

/** Whether the client got its own words back. */
function visit(port, words) {
  return new Promise((resolve) => {
    let echo = '';
    const socket = net.connect(port, '127.0.0.1');
    socket.on('data', (chunk) => (echo += String(chunk))).on('error', () => {});
    socket.on('close', () => resolve(echo === words)).write(words);
  });
}

process.on('disconnect', () => process.exit());
process.on('message', async ({ ports, count }) => {
  const visits = Array.from({ length: count }, (_, index) =>
    visit(ports[index % ports.length], `client ${index}`),
  );
  process.send((await Promise.all(visits)).filter(Boolean).length);
});
