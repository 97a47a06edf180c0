// The example proxy, under clients that finish, are cut off, run out of quota, or never log in.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createProxy } from '../../examples/dist/proxy/proxy.js';
import { seededRandom } from '../../packages/testing/src/seeded.js';

const LOOPBACK = '127.0.0.1';
const CLIENTS = 24;
const QUOTA = 250_000;
const PASSWORD = 'secret';
const BYTES = Buffer.alloc(200_000, 7);
const ACCOUNT = { password: PASSWORD, bytesPerSecond: 8e6, tunnels: 3, quota: Infinity };
/** The tunnels of these users end cleanly, so their counts must be exact. */
const STEADY = ['ada', 'bob', 'cy'];

/** One origin echoes, one resets at its first input, and one only sends. */
const ORIGINS = {
  echo: (socket) => socket.pipe(socket),
  reset: (socket) => socket.once('data', () => socket.resetAndDestroy()),
  send: (socket) => socket.resume().end(BYTES.subarray(0, 60_000)),
};

async function listen(server) {
  await once(server.listen(0, LOOPBACK), 'listening');
  return server.address().port;
}

/** All that a client says to log in, and how a reply that accepts it starts. */
const HANDSHAKES = [
  (user, port) => ({
    request: `CONNECT ${LOOPBACK}:${port} HTTP/1.1\r\nProxy-Authorization: Basic ${btoa(`${user}:${PASSWORD}`)}\r\n\r\n`,
    accepted: Buffer.from('HTTP/1.1 200 Connection established\r\n\r\n'),
  }),
  (user, port) => ({
    request: Buffer.concat([
      Buffer.from([5, 1, 2, 1, user.length, ...Buffer.from(user), PASSWORD.length]),
      Buffer.from([...Buffer.from(PASSWORD), 5, 1, 0, 1, 127, 0, 0, 1, port >> 8, port & 255]),
    ]),
    accepted: Buffer.from([5, 2, 1, 0, 5, 0, 0, 1, 0, 0, 0, 0, 0, 0]),
  }),
];

/** Gives `undefined` if it is refused. Otherwise `act` gets the tunnel, and it gives how that went. */
function visit(port, { request, accepted }, act) {
  return new Promise((resolve) => {
    const socket = net.connect(port, LOOPBACK);
    let head = Buffer.alloc(0);
    let isOpen = false;
    socket.write(request);
    socket.on('data', (chunk) => {
      if (isOpen) return;
      head = Buffer.concat([head, chunk]);
      isOpen = head.subarray(0, accepted.length).equals(accepted);
      if (isOpen) act(socket);
    });
    socket.on('error', () => {});
    socket.on('close', (failed) =>
      resolve(isOpen ? { failed, received: socket.bytesRead - accepted.length } : undefined),
    );
  });
}

export async function soakProxy({ seconds, seed }) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const origins = Object.values(ORIGINS).map((serve) =>
    net.createServer((socket) => serve(socket.on('error', () => {}))),
  );
  const [echo, reset, send] = await Promise.all(origins.map(listen));
  const accounts = Object.fromEntries([...STEADY, 'rude'].map((user) => [user, ACCOUNT]));
  const logged = new Map();
  const add = (counts, user, bytes) => counts.set(user, (counts.get(user) ?? 0) + bytes);
  const { server, limit, users } = createProxy(
    {
      users: { ...accounts, metered: { ...ACCOUNT, quota: QUOTA } },
      allow: [echo, reset, send].map((port) => `${LOOPBACK}:${port}`),
      max: CLIENTS / 2,
    },
    ({ user, up, down }) => add(logged, user, up + down),
  );
  const port = await listen(server);
  const descriptors = () => readdirSync('/dev/fd').length;
  const atRest = descriptors();
  /** By user: what its clients sent and received. */
  const seen = new Map();
  const tally = { whole: 0, refused: 0, cut: 0, strangers: 0 };

  async function tunnel(user, origin, size, finish) {
    const outcome = await visit(port, HANDSHAKES[below(2)](user, origin), (socket) => {
      socket.write(BYTES.subarray(0, size));
      finish(socket);
    });
    if (outcome) add(seen, user, size + outcome.received);
    else tally.refused++;
    return outcome;
  }

  const behaviours = [
    ...STEADY.map((user) => async () => {
      const size = below(BYTES.length);
      const outcome = await tunnel(user, echo, size, (socket) => socket.end());
      if (!outcome) return;
      assert.deepEqual(outcome, { failed: false, received: size });
      tally.whole++;
    }),
    () =>
      tunnel('rude', echo, below(BYTES.length), (socket) =>
        setTimeout(() => socket.resetAndDestroy(), below(20)),
      ),
    async () => {
      const outcome = await tunnel('rude', reset, 1 + below(1_000), () => {});
      if (!outcome) return;
      assert(outcome.failed, "An origin's reset must reach its client as one");
      tally.cut++;
    },
    () => tunnel('metered', send, 0, () => {}),
    async () => {
      const { request } = HANDSHAKES[below(2)]('stranger', echo);
      const socket = net.connect(port, LOOPBACK).on('error', () => {});
      socket.resume().end(Buffer.from(request).subarray(0, below(request.length + 20)));
      await new Promise((resolve) => socket.on('close', resolve));
      tally.strangers++;
    },
  ];

  try {
    const until = performance.now() + seconds * 1000;
    await Promise.all(
      Array.from({ length: CLIENTS }, async () => {
        while (performance.now() < until) await behaviours[below(behaviours.length)]();
      }),
    );
    const left = () => ({
      descriptors: Math.max(descriptors() - atRest, 0),
      places: limit.connections().length + limit.active + limit.waiting,
      usersWithTunnels: users.tunnels.size,
    });
    for (let tries = 0; tries < 100 && Object.values(left()).some(Boolean); tries++)
      await sleep(100);
    assert.deepEqual(left(), { descriptors: 0, places: 0, usersWithTunnels: 0 });
    users.throttles.close();
    for (const user of [...STEADY, 'metered'])
      assert.equal(users.usage.get(user), seen.get(user), user);
    for (const user of STEADY) assert.equal(logged.get(user), seen.get(user), user);
    assert.equal(users.usage.get('metered'), QUOTA);
    assert(tally.whole > 0 && tally.cut > 0 && tally.refused > 0, 'The run was too short');
    return Object.entries(tally)
      .map(([name, count]) => `${count} ${name}`)
      .join(', ');
  } finally {
    for (const each of [server, ...origins]) each.close();
  }
}
