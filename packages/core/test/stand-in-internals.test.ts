// The undocumented fields that a stand-in for a socket needs: each is there, and its loss is safe.
import * as internals from '../src/node/server/node-internals.ts';
import { certificate, destroyedAfterTest, socketPair, turns, until } from '@x/testing';
import { AsyncResource } from 'node:async_hooks';
import { once } from 'node:events';
import { Duplex, PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import tls from 'node:tls';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

function warnings() {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([message]) => message);
}

/** A TLS client on a stream that passes bytes to and from a socket, and the server's end. */
async function wrapped() {
  const [socket, accepted] = await socketPair();
  const write = (chunk, _, done) => {
    stream.bytesWritten += chunk.length;
    socket.write(chunk);
    done();
  };
  const stream = Object.assign(new Duplex({ read() {}, write }), { bytesWritten: 0 });
  socket.on('data', (chunk) => stream.push(chunk));
  stream.on('close', () => socket.end());
  let wrapper;
  stream.resume = () => {
    wrapper ??= internals.adoptWrapper(stream, socket);
    return Duplex.prototype.resume.call(stream);
  };
  const server = new tls.TLSSocket(accepted, { isServer: true, ...certificate });
  const client = destroyedAfterTest(tls.connect({ socket: stream, ca: certificate.cert }));
  await once(client, 'secureConnect');
  await turns(3);
  return { socket, client, server, wrapper };
}

describe('Node still has', () => {
  it("a stream's queue of writes", () => {
    const stream = new Duplex({ write() {}, decodeStrings: false });
    for (const chunk of ['under way', 'queued']) stream.write(chunk, 'latin1');
    expect(internals.queuedWritesOf(stream)).toMatchObject([
      { chunk: 'queued', encoding: 'latin1' },
    ]);
  });

  it("the writes below a socket's queue", async () => {
    const [client, accepted] = await socketPair();
    const write = (chunk) => ({ chunk, encoding: 'utf8' });
    for (const writes of [write('a'), [write('b'), write('c')]]) {
      await new Promise((done) => expect(internals.writeDirectly(client, writes, done)).toBe(true));
    }
    client.end();
    expect(await text(accepted)).toBe('abc');
  });

  it('the onread option, for a socket that exists', async () => {
    const [client, accepted] = await socketPair();
    let read = '';
    internals.lendReads(
      accepted,
      (length, buffer) => !!(read += buffer.toString('utf8', 0, length)),
    );
    client.end('lent');
    expect([await text(accepted), read]).toEqual(['', 'lent']);
  });

  it('a way to linger on a socket whose reads were lent', async () => {
    const [client, accepted] = await socketPair();
    internals.lendReads(accepted, () => true);
    let heir;
    internals.keepDescriptor(accepted, (socket) => (heir = socket));
    accepted.write('bye', () => accepted.destroy());
    await until(() => heir);
    client.resume().write(Buffer.alloc(200_000));
    await until(() => heir.bytesRead === 200_000);
    expect(heir.destroyed).toBe(false);
    client.end();
    expect(await once(heir, 'close')).toEqual([false]);
  });

  it("a stream's autoDestroy", async () => {
    const stream = new PassThrough();
    internals.cancelAutoDestroy(stream);
    await once(stream.end().resume(), 'end');
    await turns(2);
    expect(stream.destroyed).toBe(false);
  });

  it('a handle on a wrapped stream, which it asks for addresses', async () => {
    const { socket, client } = await wrapped();
    expect([client.remotePort, client.address()]).toEqual([socket.remotePort, socket.address()]);
  });

  it("a way to finish a wrapped stream's write at once", async () => {
    const { client, server, wrapper } = await wrapped();
    client.write('one ');
    client.write('two');
    wrapper.finishWrites();
    expect(client.writableLength).toBe(0);
    client.destroy();
    expect(await text(server)).toBe('one two');
  });
});

describe('without the field', () => {
  it('no write seems queued, and none goes past the queue', () => {
    const stream = new PassThrough();
    Object.defineProperty(stream, 'writableBuffer', { value: undefined });
    expect(internals.queuedWritesOf(stream)).toEqual([]);
    expect(internals.writeDirectly(stream, [], () => {})).toBe(false);
  });

  it('a socket is read as a stream', async () => {
    const [client, accepted] = await socketPair();
    Object.assign(accepted._handle, { useUserBuffer: undefined });
    internals.lendReads(accepted, () => true);
    client.end('streamed');
    expect(await text(accepted)).toBe('streamed');
  });

  it('cancelAutoDestroy warns once', () => {
    const warned = warnings();
    for (let i = 0; i < 2; i++) internals.cancelAutoDestroy({} as never);
    expect(warned()).toEqual([expect.stringContaining('autoDestroy')]);
  });

  it('a wrapper is not found, or warns once that it cannot finish writes', async () => {
    const warned = warnings();
    const [socket] = await socketPair();
    const stream = new PassThrough();
    expect(internals.adoptWrapper(stream, socket)).toBeUndefined();
    for (let i = 0; i < 2; i++) {
      const handle = Object.assign(new AsyncResource('x'), {
        isStreamBase: true,
        owner: { stream },
      });
      handle.runInAsyncScope(() => internals.adoptWrapper(stream, socket)).finishWrites();
    }
    expect(warned()).toEqual([expect.stringContaining('finishWrite')]);
  });
});
