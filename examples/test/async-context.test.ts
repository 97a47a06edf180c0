import { BaseReader, onAbort, toReader, toWriter } from '@x/core';
import { after, before, copy, QueuedReader, readAll } from '@x/ctxio';
import { IdleConn, watchServer, watchSocket } from '@x/idle-conn';
import { limitServer } from '@x/limit-listener';
import { muxServer } from '@x/peek/node';
import { socketPair, turns, until, utf8 } from '@x/testing';
import { throttleServer } from '@x/throttle/node';
import { AsyncLocalStorage } from 'node:async_hooks';
import { createServer } from 'node:net';
import { PassThrough, Writable } from 'node:stream';
import { describe, expect, it } from 'vitest';

const user = new AsyncLocalStorage<string>();

function recorder() {
  const seen: unknown[] = [];
  return { seen, note: () => void seen.push(user.getStore()) };
}

describe('a callback runs in the async context of the call that it was given to', () => {
  it('onProgress, whoever writes to the source', async () => {
    const { seen, note } = recorder();
    const source = new PassThrough();
    const copying = user.run('ann', () =>
      copy(source, new PassThrough().resume(), { onProgress: note }),
    );
    for (const letter of 'abc')
      await user.run('bob', () => turns().then(() => source.write(letter)));
    await turns();
    source.end();
    await copying;
    expect(seen).toEqual(['ann', 'ann', 'ann']);
  });

  it('the listeners of one signal', () => {
    const { seen, note } = recorder();
    const controller = new AbortController();
    for (const name of ['ann', 'bob']) user.run(name, () => onAbort(controller.signal, note));
    user.run('eve', () => controller.abort());
    expect(seen).toEqual(['ann', 'bob']);
  });

  it.each([
    ['before', (note) => before([], note)],
    ['after', (note) => after([], note)],
    ['QueuedReader', (note) => new QueuedReader([[]], { onAttempt: note, onEnd: note })],
  ])('the hooks of %s, whoever reads', async (_, open) => {
    const { seen, note } = recorder();
    const reader = user.run('ann', () => open(note));
    await user.run('bob', () => readAll(reader));
    expect(new Set(seen)).toEqual(new Set(['ann']));
  });

  it.each([
    ['clientKey of limitServer', (server, clientKey) => limitServer(server, { max: 1, clientKey })],
    ['onRefuse', (server, onRefuse) => limitServer(server, { max: 0, maxWaiting: 0, onRefuse })],
    ['clientKey of throttleServer', (server, clientKey) => throttleServer(server, { clientKey })],
    ['onIdle of watchServer', (server, onIdle) => watchServer(server, { idleTimeout: 1, onIdle })],
  ])('%s, whoever connects', async (_, attach) => {
    const { seen, note } = recorder();
    const server = createServer();
    using _guard = user.run('ann', () => attach(server, note));
    const [, accepted] = await socketPair();
    user.run('bob', () => server.emit('connection', accepted));
    await until(() => seen.length > 0);
    expect(seen).toEqual(['ann']);
  });

  it('match and onDrop of a mux, whoever connects', async () => {
    const { seen, note } = recorder();
    const routes = [{ match: () => Boolean(note()), server: createServer() }];
    const mux = user.run('ann', () => muxServer(routes, { onDrop: note }));
    const [, accepted] = await socketPair();
    user.run('bob', () => mux.emit('connection', accepted));
    await until(() => accepted.destroyed);
    expect(seen).toEqual(['ann', 'ann']);
  });

  it.each([
    ['watchSocket', watchSocket],
    ['IdleConn', (socket, options) => new IdleConn(socket, options)],
  ])('onIdle of %s, whoever else watches the socket', async (_, watch) => {
    const { seen, note } = recorder();
    const [socket] = await socketPair();
    user.run('ann', () => watch(socket, { idleTimeout: 1, onIdle: note }));
    user.run('bob', () => watchSocket(socket, { idleTimeout: 60_000 }));
    await until(() => seen.length > 0);
    expect(seen).toEqual(['ann']);
  });
});

describe('calls that wait for one another each keep their async context', () => {
  it('in a sink', async () => {
    const { seen, note } = recorder();
    const writer = toWriter(
      new Writable({ write: (_chunk, _, done) => void setImmediate(done, note()) }),
    );
    await Promise.all(['ann', 'bob'].map((name) => user.run(name, () => writer.write(utf8('a')))));
    expect(seen).toEqual(['ann', 'bob']);
  });

  it('in a source', async () => {
    const { seen, note } = recorder();
    const reader = toReader(
      new (class extends BaseReader {
        async pull() {
          note();
          await turns();
          return 'a';
        }
      })(),
    );
    await Promise.all(['ann', 'bob'].map((name) => user.run(name, () => reader.read())));
    expect(seen).toEqual(['ann', 'bob']);
  });
});
