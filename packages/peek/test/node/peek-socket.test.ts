import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { AbortError, ClosedError, LimitError, TimeoutError, UnexpectedEndError } from '@x/core';
import { peekSocket } from '@x/peek/node';
import {
  collect,
  digestOf,
  isPending,
  listenerCounts,
  rejectionOf,
  seededBytes,
  socketPair,
  textOf,
  turns,
} from '@x/testing';
import { describe, expect, it } from 'vitest';

describe('peekSocket', () => {
  it("waits for the length asked, and leaves every byte for a 'data' listener", async () => {
    const [client, socket] = await socketPair();
    const before = listenerCounts(socket);
    client.write('ab');
    const peeking = peekSocket(socket, 4);
    expect(await isPending(peeking)).toBe(true);
    client.end('cdef');
    expect(textOf(await peeking)).toBe('abcd');
    expect(listenerCounts(socket)).toEqual(before);

    let received = '';
    await once(
      socket.on('data', (chunk) => (received += String(chunk))),
      'end',
    );
    expect(received).toBe('abcdef');
  });

  it('gives fewer bytes at the end, again and again, and keeps the end too', async () => {
    const [client, socket] = await socketPair();
    client.end('abc');
    for (let i = 0; i < 2; i++) {
      expect(textOf(await peekSocket(socket, 10))).toBe('abc');
      await turns(2);
    }
    expect(socket.readableEnded).toBe(false);
    expect(await text(socket)).toBe('abc');
  });

  it('gives nothing for a client that ends without a byte', async () => {
    const [client, socket] = await socketPair();
    client.end();
    expect(await peekSocket(socket, 1)).toEqual(new Uint8Array(0));
  });

  it('looks further than the high-water mark, when allowed to', async () => {
    const [client, socket] = await socketPair();
    const bytes = seededBytes(400_000);
    client.end(bytes);
    await expect(peekSocket(socket, 300_000)).rejects.toThrow(LimitError);
    const peeked = await peekSocket(socket, 300_000, { maxPeekBytes: Infinity });
    expect(digestOf(peeked)).toBe(digestOf(bytes.subarray(0, 300_000)));
    peeked.fill(0);
    expect(digestOf(await collect(socket))).toBe(digestOf(bytes));
  });

  it('lets a function read, and closes only its reader', async () => {
    const [client, socket] = await socketPair();
    client.end('one\ntwo\n');
    const [line, reader] = await peekSocket(
      socket,
      async (own) => [await own.readLine(), own] as const,
    );
    expect(line).toBe('one');
    await expect(reader.read()).rejects.toThrow(ClosedError);
    expect(await text(socket)).toBe('one\ntwo\n');
  });

  it('loses nothing when it is cancelled', async () => {
    const [client, socket] = await socketPair();
    client.write('ab');
    await peekSocket(socket, 2);
    await expect(peekSocket(socket, 4, { timeout: 5 })).rejects.toThrow(TimeoutError);
    await expect(peekSocket(socket, 4, { signal: AbortSignal.abort() })).rejects.toThrow(
      AbortError,
    );
    client.end('cd');
    expect(await text(socket)).toBe('abcd');
  });

  it('serves overlapping peeks', async () => {
    const stream = new PassThrough();
    const peeks = Promise.all([peekSocket(stream, 3), peekSocket(stream, 1)]);
    for (const letter of 'abc') await turns().then(() => stream.write(letter));
    expect((await peeks).map(textOf)).toEqual(['abc', 'a']);
    expect(stream.readableFlowing).toBeNull();
  });

  it('leaves a paused socket paused', async () => {
    const [client, socket] = await socketPair();
    client.write('a');
    await peekSocket(socket.pause(), 1);
    socket.on('data', () => {});
    await turns(2);
    expect([socket.isPaused(), socket.readableLength]).toEqual([true, 1]);
  });

  it("passes on the socket's error, and tells a close from an end", async () => {
    const [client, socket] = await socketPair();
    const peeking = rejectionOf(peekSocket(socket, 1));
    client.resetAndDestroy();
    expect(await peeking).toMatchObject({ code: 'ECONNRESET' });
    await expect(peekSocket(new PassThrough().destroy(), 1)).rejects.toThrow(UnexpectedEndError);
  });

  it('refuses what it could not leave intact, and bad arguments', async () => {
    await expect(
      peekSocket(
        new PassThrough().on('data', () => {}),
        1,
      ),
    ).rejects.toThrow(/being read/);
    await expect(peekSocket(new PassThrough().setEncoding('utf8'), 1)).rejects.toThrow(/encoding/);
    await expect(peekSocket(Readable.from(['a']), 1)).rejects.toThrow(/object mode/);
    await expect(peekSocket(null as never, 1)).rejects.toThrow(/socket must be/);
    await expect(peekSocket(new PassThrough(), -1)).rejects.toThrow(/length/);
  });
});
