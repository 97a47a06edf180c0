import { listen, LOOPBACK, until } from '@x/testing';
import { adminOf, describeWithRedis, startRedis, unreliable } from '@x/testing/redis';
import { throttleServer } from '@x/throttle/node';
import { AsyncLocalStorage } from 'node:async_hooks';
import http from 'node:http';
import { expect, it, vi } from 'vitest';
import { openThrottle } from './support.ts';

const storage = new AsyncLocalStorage<string>();

describeWithRedis('the async context of a RedisThrottle', () => {
  it("is the constructor's in its callbacks, whoever called last", async () => {
    const client = unreliable(adminOf(await startRedis()));
    const seen: unknown[] = [];
    const note = () => void seen.push(storage.getStore());
    const { throttle } = storage.run('owner', () =>
      openThrottle(client, { onOutage: note, onRecovery: note }),
    );
    await throttle.setRate({ bytesPerSecond: 1_000 });
    client.fate = 'lost';
    await storage.run('caller', () => throttle.take(1));
    await client.recover();
    await until(() => seen.length === 2);
    expect(seen).toEqual(['owner', 'owner']);
  });

  it("is the constructor's in its calls to Redis, and each caller's own after its wait", async () => {
    const admin = adminOf(await startRedis());
    const seen = new Set();
    const evalsha = admin.evalsha.bind(admin);
    vi.spyOn(admin, 'evalsha').mockImplementation((...args) => {
      seen.add(storage.getStore());
      return evalsha(...args);
    });
    const { throttle } = storage.run('owner', () => openThrottle(admin));
    await throttle.setRate({ bytesPerSecond: 100_000 });
    const users = ['ann', 'bob', 'cy'];
    const work = async () => {
      await throttle.take(5_000);
      return storage.getStore();
    };
    expect(await Promise.all(users.map((user) => storage.run(user, work)))).toEqual(users);
    expect([...seen]).toEqual(['owner']);
  });

  it("is each handler's own in the 'finish' of its response", async () => {
    const admin = adminOf(await startRedis());
    const { throttle } = storage.run('owner', () => openThrottle(admin));
    const seen = {};
    const server = http.createServer(({ url }, response) =>
      storage.run(url!, () => {
        response.on('finish', () => (seen[url!] = storage.getStore())).end(new Uint8Array(3_000));
      }),
    );
    throttleServer(server, { write: throttle });
    const port = await listen(server);
    const paths = ['/ann', '/bob', '/cy', '/di'];
    for (const path of paths) http.get({ host: LOOPBACK, port, path }, (body) => body.resume());
    await until(() => Object.keys(seen).length === paths.length);
    expect(seen).toEqual(Object.fromEntries(paths.map((path) => [path, path])));
  });
});
