// A process of clients that send a message and check its echo, or misbehave at a seeded moment.
import { createHash } from 'node:crypto';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import tls from 'node:tls';
import { seededBytes, seededRandom } from '../../packages/testing/src/seeded.js';
import { CAP, CLIENTS_AT_ONCE, IDLE_TIMEOUT, PREFACE } from './plan.js';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

function asFrames(payload, below) {
  const parts = [Buffer.from(PREFACE)];
  for (let offset = 0, length = -1; length !== 0; offset += length) {
    length = Math.min(1 + below(30_000), payload.length - offset);
    const prefix = Buffer.alloc(4);
    prefix.writeUInt32BE(length);
    parts.push(prefix, payload.subarray(offset, offset + length));
  }
  return Buffer.concat(parts);
}

/** A client that half-closes while it waits is sent this. */
const INTERIM = Buffer.from('HTTP/1.1 100 Continue\r\n\r\n');

function asRequest(payload) {
  const head = `POST / HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n`;
  return Buffer.concat([Buffer.from(`${head}Content-Length: ${payload.length}\r\n\r\n`), payload]);
}

/** While waiting for a place, while sending, or as the echo starts. */
function someMoment(socket, below) {
  return Promise.race([sleep(below(500)), new Promise((resolve) => socket.once('data', resolve))]);
}

/** `part` is the message up to a random byte. */
const behaviours = {
  finish: ({ socket, message }) => socket.write(message),
  async trickle({ socket, message, below }) {
    for (let offset = 0; offset < message.length; await sleep(below(25))) {
      socket.write(message.subarray(offset, (offset += 1 + below(2 * offset + 4))));
    }
  },
  'half-close': ({ socket, message }) => socket.end(message),
  'half-close early': ({ socket, part }) => socket.end(part),
  async reset({ socket, raw, part, below }) {
    socket.write(part);
    await someMoment(socket, below);
    if (!raw.destroyed) raw.resetAndDestroy();
  },
  async cancel({ socket, message, below }) {
    socket.write(message);
    await someMoment(socket, below);
    socket.destroy();
  },
  stall: ({ socket, part }) => socket.write(part),
  async 'stop reading'({ socket, message }) {
    socket.pause().write(message);
    await sleep(IDLE_TIMEOUT * 1.2);
    socket.resume();
  },
};

const weights = {
  finish: 24,
  trickle: 6,
  'half-close': 4,
  'half-close early': 4,
  reset: 5,
  cancel: 5,
};
const lottery = Object.keys(behaviours).flatMap((name) => Array(weights[name] ?? 1).fill(name));

async function visit(port, seed, tally) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const payload = seededBytes(1 + Math.floor(random() ** 4 * 200_000), seed);
  const protocol = ['frames', 'frames', 'http', 'http', 'https'][below(5)];
  // The first wave fills the cap, however slow the machine is.
  const behaviour = tally.clients <= CAP ? 'stall' : lottery[below(lottery.length)];
  const message = protocol === 'frames' ? asFrames(payload, below) : asRequest(payload);
  const part = message.subarray(0, Math.floor(random() ** 3 * message.length));

  const raw = net.connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => {});
  await new Promise((resolve) => raw.once('connect', resolve).once('close', resolve));
  // The server's certificate is made afresh in its own process.
  const socket =
    protocol === 'https' ? tls.connect({ socket: raw, rejectUnauthorized: false }) : raw;
  const chunks = [];
  socket.on('data', (chunk) => chunks.push(chunk)).on('error', () => {});
  const closed = new Promise((resolve) => socket.once('close', resolve));
  await Promise.all([behaviours[behaviour]({ socket, raw, message, part, below }), closed]);

  let echo = Buffer.concat(chunks);
  if (protocol !== 'frames') {
    while (echo.subarray(0, INTERIM.length).equals(INTERIM)) echo = echo.subarray(INTERIM.length);
    const accepted = echo.subarray(0, 12).toString() === 'HTTP/1.1 200';
    echo = echo.subarray(accepted ? echo.indexOf('\r\n\r\n') + 4 : echo.length);
  }
  // Node's HTTP server abandons a request whose client has half-closed.
  const mustComplete = ['finish', 'trickle', protocol === 'frames' && 'half-close'].includes(
    behaviour,
  );
  const expected = mustComplete ? payload : payload.subarray(0, echo.length);
  if (sha256(echo) !== sha256(expected)) {
    tally.wrong.push(
      `seed ${seed}, ${protocol}, ${behaviour}: ${echo.length} of ${payload.length} bytes`,
    );
  }
  if (echo.length === payload.length) tally.completed++;
  tally.behaviours[behaviour] = (tally.behaviours[behaviour] ?? 0) + 1;
}

const tally = { clients: 0, completed: 0, wrong: [], behaviours: {} };

process.on('disconnect', () => process.exit());
process.on('message', async ({ port, seed, seconds }) => {
  const endAt = performance.now() + seconds * 1000;
  const keepVisiting = async () => {
    while (performance.now() < endAt) await visit(port, seed * 1_000_003 + tally.clients++, tally);
  };
  await Promise.all(Array.from({ length: CLIENTS_AT_ONCE }, keepVisiting));
  process.send(tally);
});
