import {
  AbortError,
  ClosedError,
  TimeoutError,
  toReadableStream,
  toReader,
  toWriter,
} from '@x/core';
import {
  collect,
  destroyedAfterTest,
  listen,
  listenerCounts,
  rejectionOf,
  socketPair,
  temporaryFolder,
  textOf,
  turns,
  until,
  utf8,
} from '@x/testing';
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import http from 'node:http';
import http2 from 'node:http2';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';

describe('over a socket', () => {
  it('times out alike before the first byte and in mid-stream, unlike an abort', async () => {
    const [client, accepted] = await socketPair();
    const reader = toReader(accepted);
    const first = await rejectionOf(reader.read({ timeout: 1 }));
    client.write('a');
    await reader.read();
    for (const error of [first, await rejectionOf(reader.read({ timeout: 1 }))]) {
      expect(error).toBeInstanceOf(TimeoutError);
      expect(error).not.toBeInstanceOf(AbortError);
    }
  });

  it('throws nothing and leaves no listener when a chunk comes after a Web stream is cancelled', async () => {
    const [client, accepted] = await socketPair();
    client.on('error', () => {});
    const before = listenerCounts(accepted);
    const reader = toReadableStream(accepted).getReader();
    const reading = reader.read();
    await turns();
    client.write('late');
    await reader.cancel();
    expect(await reading).toEqual({ done: true, value: undefined });
    await until(() => accepted.closed);
    await turns(2);
    expect(listenerCounts(accepted)).toEqual(before);
  });

  it('leaves the other direction alone at the end of input, and at the close of output', async () => {
    const [client, accepted] = await socketPair();
    await toWriter(client).write(utf8('question'));
    await toWriter(client).close();
    const reader = toReader(accepted);
    expect(textOf(await collect(reader))).toBe('question');
    await reader.close();
    await toWriter(accepted).write(utf8('answer'));
    await toWriter(accepted).close();
    expect(textOf(await collect(toReader(client)))).toBe('answer');
  });

  it('keeps a reset that comes between two reads for the second', async () => {
    const [client, accepted] = await socketPair();
    const reader = toReader(accepted);
    client.write('a');
    await reader.read();
    client.resetAndDestroy();
    await until(() => accepted.closed);
    await expect(reader.read()).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  it('does not call a write done that a destroyed socket dropped', async () => {
    const [client] = await socketPair();
    const write = rejectionOf(toWriter(client).write(new Uint8Array(2 ** 26)));
    await until(() => client.writableLength > 0);
    client.destroy();
    expect(await write).toBeInstanceOf(ClosedError);
  });
});

describe('a body that is cut off is an error', () => {
  async function serveHalfOfABody() {
    const server = http.createServer((_, response) =>
      response.write('half', () => response.destroy()),
    );
    return `http://127.0.0.1:${await listen(server)}`;
  }

  it('from http.get', async () => {
    const [response] = await once(http.get(await serveHalfOfABody()), 'response');
    await expect(collect(toReader(response))).rejects.toMatchObject({ code: 'ECONNRESET' });
  });

  it('from fetch', async () => {
    await expect(collect(toReader(await fetch(await serveHalfOfABody())))).rejects.toThrow(
      TypeError,
    );
  });

  it('from an HTTP/2 client that cancels its upload', async () => {
    const server = http2.createServer();
    const session = destroyedAfterTest(http2.connect(`http://127.0.0.1:${await listen(server)}`));
    const upload = session.request({ ':method': 'POST' }).on('error', () => {});
    upload.write('half');
    const [request] = await once(server, 'request');
    const reader = toReader(request);
    expect(textOf(await reader.read())).toBe('half');
    session.destroy();
    await expect(reader.read()).rejects.toThrow();
  });
});

describe('to a file', () => {
  it('has written and closed it when close resolves', async () => {
    const path = join(await temporaryFolder(), 'file');
    const stream = createWriteStream(path);
    await Promise.all([toWriter(stream).write(utf8('abc')), toWriter(stream).close()]);
    expect([await readFile(path, 'utf8'), stream.destroyed]).toEqual(['abc', true]);
  });

  it('reports that it cannot be opened', async () => {
    const writer = toWriter(createWriteStream(join(await temporaryFolder(), 'no', 'file')));
    await expect(writer.write(utf8('a'))).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(writer.close()).rejects.toMatchObject({ code: 'ENOENT' });
  });
});
