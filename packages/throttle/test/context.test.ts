// Whoever's timer wakes a stream, it goes on in the async context of its own call.
import { listen, socketPair } from '@x/testing';
import { serverKinds } from '@x/testing/servers';
import { Throttle } from '@x/throttle';
import { throttleServer, throttleSocket, throttleStream } from '@x/throttle/node';
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { Writable } from 'node:stream';
import { describe, expect, it } from 'vitest';

const USERS = ['a', 'b', 'c', 'd'];
const BYTES = new Uint8Array(5_000);
const RATE = { bytesPerSecond: 500_000, burst: 500 };
const storage = new AsyncLocalStorage();

/** Runs `use` for all users at once, and expects each `note` to be called in that user's context. */
async function expectOwnContexts(use: (note: () => void) => Promise<unknown>) {
  const seen = USERS.map(() => new Set());
  const start = (user, i) => storage.run(user, use, () => void seen[i].add(storage.getStore()));
  await Promise.all(USERS.map(start));
  expect(seen.map((stores) => [...stores])).toEqual(USERS.map((user) => [user]));
}

describe('users of one throttle keep their contexts', () => {
  it('in the sink of a writer, and after a write', async () => {
    const throttle = new Throttle(RATE);
    await expectOwnContexts(async (note) => {
      const write = (_chunk, _encoding, done) => done(note());
      await throttle.writer(new Writable({ write })).write(BYTES).then(note);
    });
  });

  it('in the source of a reader, and after a read or a take', async () => {
    const throttle = new Throttle(RATE);
    await expectOwnContexts(async (note) => {
      const source = (async function* () {
        for (let i = 0; i < 3; i++, note()) yield BYTES;
      })();
      for await (const _ of throttle.reader(source)) note();
      await throttle.take(1_000).then(note);
    });
  });

  it('behind a Web stream', async () => {
    const throttle = new Throttle(RATE);
    await expectOwnContexts((note) =>
      new Blob([BYTES])
        .stream()
        .pipeThrough(throttle.transformStream())
        .pipeTo(new WritableStream({ write: note, close: note })),
    );
  });

  it('in the events of a Node stream', async () => {
    const throttle = new Throttle(RATE);
    await expectOwnContexts((note) =>
      once(throttleStream(throttle).end(BYTES).on('data', note).on('finish', note), 'end'),
    );
  });

  it('in the events of a socket', async () => {
    const throttle = new Throttle(RATE);
    await expectOwnContexts(async (note) => {
      const [client, accepted] = await socketPair();
      const socket = throttleSocket(client, { read: throttle, write: throttle });
      accepted.end(BYTES).resume();
      await once(socket.on('data', note).on('end', note).on('finish', note).end(BYTES), 'close');
    });
  });

  it.each(serverKinds.filter(({ name }) => name.includes('http')))(
    "in 'finish' on a server of kind $name",
    async (kind) => {
      const server = (await kind.create()).removeAllListeners('request');
      const users = [...USERS];
      const seen: unknown[][] = [];
      server.on('request', (request, response) => {
        const user = users.shift();
        request.resume();
        storage.run(user, () => {
          response.on('finish', () => seen.push([user, storage.getStore()]));
          response.end(Buffer.concat([Buffer.from('{}\n'), BYTES]));
        });
      });
      const run = async () => {
        users.push(...USERS.slice(users.length));
        await Promise.all(USERS.map(() => kind.connect(port).ask()));
        await expect.poll(() => seen.length, { timeout: 30_000 }).toBe(USERS.length);
        return seen.splice(0).sort(([a], [b]) => String(a).localeCompare(String(b)));
      };
      const port = await listen(server);
      const bare = await run();
      throttleServer(server, { write: RATE });
      expect(await run()).toEqual(bare);
      if (kind.protocol === 'http1') expect(bare).toEqual(USERS.map((user) => [user, user]));
    },
  );
});

describe('users of one stream keep their contexts', () => {
  const writeInTurn = (stream) => {
    let left = USERS.length;
    return (note) =>
      new Promise((resolve) => {
        const done = () => resolve(note());
        if (--left > 0) stream.write(BYTES, done);
        else stream.end(BYTES, done);
      });
  };

  it('in the callbacks of a socket', async () => {
    const [client, accepted] = await socketPair();
    accepted.resume();
    await expectOwnContexts(writeInTurn(throttleSocket(client, { write: RATE })));
  });

  it('in the callbacks of a Node stream, and in the data that each wrote', async () => {
    const stream = throttleStream(new Throttle(RATE));
    const received = new Map();
    stream.on('data', ({ length }) => {
      received.set(storage.getStore(), (received.get(storage.getStore()) ?? 0) + length);
    });
    await once(stream, 'resume');
    await expectOwnContexts(writeInTurn(stream));
    expect([...received]).toEqual(USERS.map((user) => [user, BYTES.length]));
  });
});
