import { once } from 'node:events';
import net from 'node:net';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { DecodeError, LimitError, TimeoutError } from '@x/core';
import { addConnectionStage } from '@x/core/node';
import {
  type Matcher,
  matchHttp1,
  matchHttp2,
  matchPrefix,
  matchTls,
  muxServer,
  type MuxServerOptions,
} from '@x/peek/node';
import {
  chunkings,
  destroyedAfterTest,
  listen,
  ScriptedSource,
  trackTimers,
  turns,
  until,
  useFakeClock,
  utf8,
} from '@x/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { PeekReader } from '../../src/index.ts';
import { closeOf, connect, connectionCount, exchange, namedServer } from './mux-fixtures.ts';

async function serve(matchers: Record<string, Matcher>, options?: MuxServerOptions) {
  const drops: unknown[] = [];
  const mux = muxServer(
    Object.entries(matchers).map(([name, match]) => ({ match, server: namedServer(name) })),
    { onDrop: (error) => drops.push(error), ...options },
  );
  return { mux, drops, port: await listen(mux) };
}

describe('a matcher decides without a further byte, in any chunking', () => {
  it.each([
    [matchHttp1, 'GET / HTTP/1.1', true],
    [matchHttp1, '\r\nM-SEARCH * HTTP/1.0', true],
    [matchHttp1, 'CONNECT example.com:443 HTTP/1.1', true],
    [matchHttp1, 'GET /日本 HTTP/1.1', true],
    [matchHttp1, `GET /${'a'.repeat(8192)}`, true],
    [matchHttp1, '\n'.repeat(8192), false],
    [matchHttp1, 'PRI * HTTP/2', false],
    [matchHttp1, 'OPTIONS * R', false],
    [matchHttp1, 'GET key\r', false],
    [matchHttp1, 'GE ', false],
    [matchHttp1, 'PI', false],
    [matchHttp1, ' ', false],
    [matchHttp1, '\x16', false],
    [matchHttp2, 'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n', true],
    [matchHttp2, 'PO', false],
    [matchTls, '\x16\x03', true],
    [matchTls, '\x16\x00', false],
    [matchTls, 'G', false],
    [matchPrefix('é'), 'é', true],
    [matchPrefix(utf8('SSH-')), 'SX', false],
  ])('case %#', async (match, sent, expected) => {
    for (const chunk of Object.values(chunkings)) {
      const source = new ScriptedSource().push(...chunk(utf8(sent)));
      expect(await match(new PeekReader(source))).toBe(expected);
    }
  });
});

describe('muxServer', () => {
  it('takes the first route that matches, however the bytes are split', async () => {
    const { port } = await serve({ long: matchPrefix('abcd'), short: matchPrefix('ab') });
    expect(await exchange(port, 'abcde')).toBe('long:abcde');
    expect(await exchange(port, 'a', 'b', 'c', 'd', 'e')).toBe('long:abcde');
    expect(await exchange(port, 'a', 'b', 'x')).toBe('short:abx');
  });

  it('keeps the bytes of a client that finishes while a matcher waits for more', async () => {
    const { port } = await serve({
      exact: async (reader) => (await reader.readExactly(10)).length === 10,
      short: matchPrefix('ab'),
    });
    expect(await exchange(port, 'abc')).toBe('short:abc');
  });

  it("starts each of the user's matchers at the first byte, whatever the last one read", async () => {
    const firstLineIs =
      (line: string): Matcher =>
      async (reader) =>
        (await reader.readLine()) === line;
    const { port } = await serve({ one: firstLineIs('1'), two: firstLineIs('2') });
    expect(await exchange(port, '2\nrest')).toBe('two:2\nrest');
  });

  it('takes a look past maxPeekBytes for no match', async () => {
    const { port } = await serve(
      { line: async (reader) => (await reader.readLineBytes()) !== null },
      { maxPeekBytes: 4, fallback: namedServer('other') },
    );
    expect(await exchange(port, 'abc\n')).toBe('line:abc\n');
    expect(await exchange(port, 'abcd\n')).toBe('other:abcd\n');
  });

  it('disconnects a client that matches nothing', async () => {
    const { port, drops } = await serve({ tls: matchTls });
    expect(await exchange(port, 'hello')).toBe('');
    expect(drops).toEqual([expect.any(DecodeError)]);
  });

  it.each([
    ['is silent', '', matchHttp1],
    ['stops part of the way', 'GE', matchHttp1],
    ['meets a matcher that never answers', 'x', () => new Promise<boolean>(() => {})],
  ])('times out a client that %s', async (_name, sent, match) => {
    const { port, drops } = await serve({ match }, { matchTimeout: 30 });
    const client = connect(port);
    client.write(sent);
    await closeOf(client);
    expect(drops).toEqual([expect.any(TimeoutError)]);
  });

  it('gives a silent client to a fallback that speaks first', async () => {
    const fallback = namedServer('220');
    const { port } = await serve({ http: matchHttp1 }, { matchTimeout: 30, fallback });
    const client = connect(port).setEncoding('utf8');
    expect(await once(client, 'data')).toEqual(['220:']);
    expect(await once(client.end('HELO'), 'data')).toEqual(['HELO']);
  });

  it('matches bytes that came in time while the event loop was blocked', async () => {
    useFakeClock();
    const fallback = namedServer('220');
    const { mux, port } = await serve({ a: matchPrefix('a') }, { matchTimeout: 1_000, fallback });
    const client = connect(port);
    await Promise.all([once(mux, 'connection'), once(client, 'connect')]);
    await turns();
    client.end('a');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    vi.advanceTimersByTime(1_000);
    expect(await text(client)).toBe('a:a');
  });

  it.each(['end', 'resetAndDestroy'] as const)(
    'forgets a client that leaves by %s',
    async (leave) => {
      const timersSet = trackTimers();
      const { mux, port, drops } = await serve({ http: matchHttp1 });
      const client = connect(port);
      const [[accepted]] = await Promise.all([once(mux, 'connection'), once(client, 'connect')]);
      client[leave]();
      await until(() => (accepted as net.Socket).closed && timersSet() === 0, 5_000);
      expect(await connectionCount(mux)).toBe(0);
      expect(drops).toEqual([]);
    },
  );

  it("survives a matcher's bug, and makes it known", async () => {
    const bug = new TypeError('oops');
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const broken = () => {
      throw bug;
    };
    const { port } = await serve({ a: matchPrefix('a'), broken }, { onDrop: undefined });
    expect(await exchange(port, 'b')).toBe('');
    expect(warn.mock.calls).toEqual([[bug]]);
    expect(await exchange(port, 'a')).toBe('a:a');
  });

  it('names a bad argument', () => {
    const server = net.createServer();
    expect(() => muxServer({} as never)).toThrow(/routes must be an array/);
    expect(() => muxServer([{ server } as never])).toThrow(/routes\[0\]\.match/);
    expect(() => muxServer([{ match: matchTls } as never])).toThrow(/routes\[0\]\.server/);
    expect(() => muxServer([], { fallback: {} as never })).toThrow(/fallback/);
    expect(() => muxServer([], { matchTimeout: -1 })).toThrow(/matchTimeout/);
    expect(() => muxServer([], { maxPeekBytes: 0 })).toThrow(/maxPeekBytes/);
    expect(() => muxServer([], { onDrop: 1 as never })).toThrow(/onDrop/);
    expect(() => matchPrefix('')).toThrow(RangeError);
    expect(() => matchPrefix(5 as never)).toThrow(/prefix/);
  });
});

describe('what clients can make a mux hold or repeat', () => {
  it('is 1,024 unmatched connections by default', async () => {
    const { mux, drops } = await serve({ a: matchPrefix('a') });
    const silent = Array.from({ length: 3000 }, () => destroyedAfterTest(new PassThrough()));
    for (const socket of silent) mux.emit('connection', socket);
    await turns(3);
    expect(silent.findIndex(({ destroyed }) => !destroyed)).toBe(3000 - 1024);
    expect(drops).toHaveLength(3000 - 1024);
  });

  it('is maxWaiting of them, and the oldest makes room for a client that speaks', async () => {
    const { mux, drops, port } = await serve({ a: matchPrefix('a') }, { maxWaiting: 2 });
    const silent = [];
    while (silent.length < 3) {
      silent.push(connect(port));
      await once(mux, 'connection');
    }
    await closeOf(silent[0]);
    expect(drops).toEqual([expect.any(LimitError)]);
    expect(String(drops[0])).toMatch(/maxWaiting/);
    expect(await exchange(port, 'a')).toBe('a:a');
    expect(await text(silent[2].end('a'))).toBe('a:a');
    expect(() => muxServer([], { maxWaiting: 0 })).toThrow(/maxWaiting/);
  });

  it('does not count a crowd that comes with its bytes', async () => {
    const { mux, drops, port } = await serve({ a: matchPrefix('a') }, { maxWaiting: 1 });
    const held = [];
    const letIn = addConnectionStage(mux, 'limit', { accept: (socket) => held.push(socket) });
    const replies = [1, 2, 3].map(() => exchange(port, 'a'));
    await until(() => held.filter(({ bytesRead }) => bytesRead > 0).length === 3);
    letIn();
    expect([await Promise.all(replies), drops]).toEqual([['a:a', 'a:a', 'a:a'], []]);
  });

  it("is one warning of a matcher's bug", async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const { port } = await serve({ broken: () => JSON.parse('{') }, { onDrop: undefined });
    await Promise.all([1, 2, 3].map(() => exchange(port, 'a')));
    expect(warn).toHaveBeenCalledOnce();
  });
});
