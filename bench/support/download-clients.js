// Downloads that never end, each from a loopback address of its own, on raw sockets that parse nothing.
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { bytesBetween, newLog, rateBetween, record, worstWindow } from './throttle-metrics.js';

const buffer = Buffer.alloc(2 ** 20);

function download(port, index) {
  const log = newLog();
  const onread = { buffer, callback: (length) => record(log, performance.now(), length) };
  const socket = net.connect({
    port,
    host: '127.0.0.1',
    localAddress: `127.0.${1 + Math.floor(index / 250)}.${1 + (index % 250)}`,
    onread,
  });
  socket.write('GET /file HTTP/1.1\r\nHost: localhost\r\n\r\n');
  return { socket, log };
}

function since(from, { times, sizes }) {
  const first = times.findIndex((time) => time >= from);
  return { times: times.slice(first), sizes: sizes.slice(first) };
}

process.on('disconnect', () => process.exit());
process.on('message', async ({ port, count, rate, settle, measure }) => {
  const downloads = [];
  // Spread out, so that no server is handed its connections in step.
  for (let index = 0; index < count; index++) {
    downloads.push(download(port, index));
    await sleep(1);
  }
  await sleep(settle);
  const from = performance.now();
  process.send('measuring');
  await sleep(measure);
  const to = performance.now();
  process.send('measured');
  await sleep(50);
  for (const { socket } of downloads) socket.destroy();
  process.send(
    downloads.map(({ log }) => ({
      rate: rateBetween(log, from, to),
      worst: worstWindow(since(from, log), rate),
      bins: Array.from(
        { length: measure / 100 },
        (_, i) => bytesBetween(log, from + i * 100, from + i * 100 + 100) / (rate / 10),
      ),
    })),
  );
});
