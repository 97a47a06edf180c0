// The undocumented fields that the throttle needs: each is there, and its loss is safe or loud.
import {
  certificate,
  destroyedAfterTest,
  listen,
  LOOPBACK,
  socketPair,
  turns,
  until,
} from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import net from 'node:net';
import { Duplex, PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import * as internals from '../src/node/node-internals.ts';

const GET = 'GET / HTTP/1.1\r\nHost: test\r\n\r\n';

describe('Node still has', () => {
  it("a socket's handle, whose counts outlast it", async () => {
    const [client, accepted] = await socketPair();
    const counts = () =>
      ['bytesRead', 'bytesWritten'].map((name) => internals.handleCount(accepted, name));
    accepted.write('12');
    client.write('123');
    await once(accepted, 'data');
    expect([Boolean(internals.nativeHandleOf(accepted)), counts()]).toEqual([true, [3, 2]]);
    accepted.destroy();
    expect(counts()).toEqual([3, 2]);
  });

  it('a way to stop and restart reads', async () => {
    const [client, accepted] = await socketPair();
    internals.setReading(accepted, false);
    client.write('late');
    await turns(5);
    expect(accepted.bytesRead).toBe(0);
    internals.setReading(accepted, true);
    await until(() => accepted.bytesRead === 4);
  });

  it('the callback of the onread option', () => {
    const onread = { buffer: Buffer.alloc(1), callback: () => true };
    const sockets = [new net.Socket({ onread }), new net.Socket()];
    expect(sockets.map(internals.readsIntoOwnBuffer)).toEqual([true, false]);
  });

  it('the socket whose handle TLS has taken', async () => {
    const [socket] = await socketPair();
    const taken = [socket, new PassThrough()].map((below) => {
      const layer = new tls.TLSSocket(below, { isServer: true, ...certificate });
      return internals.hasTakenHandle(destroyedAfterTest(layer), below);
    });
    expect(taken).toEqual([true, false]);
  });

  it("a stream's queue of writes", () => {
    const stream = new Duplex({ write() {}, decodeStrings: false });
    for (const chunk of ['under way', 'queued']) stream.write(chunk, 'latin1');
    expect(internals.queuedWritesOf(stream)).toMatchObject([
      { chunk: 'queued', encoding: 'latin1' },
    ]);
  });

  it.each(['before', 'after'])(
    'a way to keep a parser off the handle, %s it is made',
    async (when) => {
      const [client, accepted] = await socketPair();
      const push = vi.spyOn(accepted, 'push');
      const server = http.createServer();
      if (when === 'before') internals.parseFromStream(accepted);
      expect(internals.isServedAsHttp(accepted)).toBe(false);
      server.emit('connection', accepted);
      if (when === 'after') internals.parseFromStream(accepted);
      client.write(GET);
      await once(server, 'request');
      expect([internals.isServedAsHttp(accepted), push.mock.calls.length]).toEqual([true, 1]);
    },
  );

  it('the flag of a parser that waits for answers to drain', async () => {
    const [client, accepted] = await socketPair();
    http
      .createServer((_, response) => response.write(Buffer.alloc(2e7)))
      .emit('connection', accepted);
    expect(internals.isParserPaused(accepted)).toBe(false);
    client.write(GET.repeat(3));
    await until(() => internals.isParserPaused(accepted));
  });

  it('a sign of a new HTTP/2 session, its list of streams, and the flag that ends one', async () => {
    const port = await listen(http2.createServer((request, response) => request.pipe(response)));
    const socket = net.connect(port, LOOPBACK);
    await once(socket, 'connect');
    const seen = [];
    internals.onHttp2Session(socket, (session) => {
      seen.push(session);
      internals.onHttp2Stream(socket, (stream) => seen.push(stream));
    });
    const session = destroyedAfterTest(
      http2.connect('http://a', { createConnection: () => socket }),
    );
    const stream = session.request({ ':method': 'POST' });
    expect([seen[0] === session, seen[1] === stream, seen.length]).toEqual([true, true, 2]);
    const write = stream._write.bind(stream);
    stream._write = (chunk, encoding, done) =>
      internals.writeWithoutEnding(
        stream,
        (next) => write(chunk, encoding, next),
        () => write('two', 'utf8', done),
      );
    expect(await text(stream.end('one '))).toBe('one two');
  });
});

it('never reports a piece as written while the end of its stream is hidden', async () => {
  const stream = { _writableState: { ending: true } };
  const endingWhenDone = await new Promise((resolve) => {
    const done = () => resolve(stream._writableState.ending);
    internals.writeWithoutEnding(stream, (next) => process.nextTick(next), done);
  });
  expect(endingWhenDone).toBe(true);
});

describe('without the field', () => {
  it('a stream has no handle, no parser and no queued writes', () => {
    const stream = Object.defineProperty(new PassThrough(), 'writableBuffer', { value: undefined });
    internals.setReading(stream, false);
    internals.parseFromStream(stream);
    expect([
      internals.nativeHandleOf(stream),
      internals.hasHttpParser(stream),
      internals.queuedWritesOf(stream),
    ]).toEqual([undefined, false, []]);
  });

  it('writeWithoutEnding writes, and warns once', () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const write = vi.fn();
    for (let i = 0; i < 2; i++) internals.writeWithoutEnding({}, write);
    expect([write.mock.calls.length, warn.mock.calls.length]).toEqual([2, 1]);
  });
});
