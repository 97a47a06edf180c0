import net from 'node:net';

/** Whether the client got its own words back, within `timeout` ms unless that is 0. */
function visit(port, words, timeout) {
  return new Promise((resolve) => {
    let echo = '';
    const socket = net.connect(port, '127.0.0.1').setTimeout(timeout, () => socket.destroy());
    socket.on('data', (chunk) => (echo += String(chunk))).on('error', () => {});
    socket.on('close', () => resolve(echo === words)).write(words);
  });
}

process.on('disconnect', () => process.exit());
process.on('message', async ({ ports, count, timeout }) => {
  const visits = Array.from({ length: count }, (_, index) =>
    visit(ports[index % ports.length], `client ${index}`, timeout),
  );
  process.send((await Promise.all(visits)).filter(Boolean).length);
});
