import { limitServer } from '@x/limit-listener';
import { listen, turns, until } from '@x/testing';
import { adminOf, describeWithRedis, startRedis, unreliable } from '@x/testing/redis';
import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, it } from 'vitest';
import { kindNamed } from '../support.ts';
import { intercepted, limiterOn } from './support.ts';

const storage = new AsyncLocalStorage<string>();

describeWithRedis('the async context of a RedisLimiter', () => {
  it("is the constructor's in its callbacks, whoever called last", async () => {
    const client = unreliable(adminOf(await startRedis()));
    const seen: unknown[] = [];
    const note = () => void seen.push(storage.getStore());
    const limiter = storage.run('owner', () =>
      limiterOn(client, { onOutage: note, onRecovery: note }),
    );
    await limiter.setMax(1);
    await turns();
    client.fate = 'lost';
    await storage.run('caller', () => limiter.tryAcquire());
    await client.recover();
    await until(() => seen.length === 2);
    expect(seen).toEqual(['owner', 'owner']);
  });

  it("is the constructor's in its calls to Redis, and each caller's own after its wait", async () => {
    const seen = new Set();
    const client = intercepted(adminOf(await startRedis()), (send) => {
      seen.add(storage.getStore());
      return send();
    });
    const limiter = storage.run('owner', () => limiterOn(client, {}));
    await limiter.setMax(1);
    const users = ['ann', 'bob', 'cy'];
    const work = async () => {
      using _permit = (await limiter.tryAcquire()) ?? (await limiter.acquire());
      return storage.getStore();
    };
    expect(await Promise.all(users.map((user) => storage.run(user, work)))).toEqual(users);
    expect([...seen]).toEqual(['owner']);
  });

  it("is its own server's in an admission, whoever freed the slot", async () => {
    const limiter = limiterOn(adminOf(await startRedis()), {});
    const permit = await limiter.acquire();
    const kind = kindNamed('net');
    const seen: unknown[] = [];
    const clients = ['one', 'two'].map((name) =>
      storage.run(name, async () => {
        const server = await kind.create();
        limitServer(server, { limiter });
        // As a tracer does, which gives each connection a context.
        const emit = server.emit.bind(server);
        server.emit = (...args) => storage.run(storage.getStore() ?? name, emit, ...args);
        server.on('connection', () => seen.push([name, storage.getStore()]));
        const client = kind.connect(await listen(server));
        await client.ask();
        client.close();
      }),
    );
    await until(() => limiter.waiting === 2);
    storage.run('holder', permit.release);
    await Promise.all(clients);
    expect(Object.fromEntries(seen)).toEqual({ one: 'one', two: 'two' });
  });
});
