import { ClosedError, toReader, toWriter, UnexpectedEndError } from '@x/core';
import { collect, destroyedAfterTest, listen, textOf, turns, until, utf8 } from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import { describe, expect, it } from 'vitest';

const closeOf = (stream) => new Promise((resolve) => stream.once('close', resolve));

describe('an HTTP/1 request that is answered', () => {
  async function post() {
    const server = http.createServer();
    const options = { host: '127.0.0.1', port: await listen(server), method: 'POST' };
    const client = destroyedAfterTest(http.request(options)).on('error', () => {});
    client.write('abc');
    const [request, response] = await once(server, 'request');
    return { client, request, response };
  }

  it('keeps the rest of a body that has all come', async () => {
    const { client, request, response } = await post();
    client.end();
    await until(() => request.complete);
    const reader = toReader(request);
    await reader.read({ max: 1 });
    await closeOf(response.end());
    await turns(2);
    expect(textOf(await collect(reader))).toBe('bc');
  });

  it('gives no clean end for a body that the server has discarded', async () => {
    const { client, request, response } = await post();
    const reader = toReader(request);
    await closeOf(response.end());
    client.end('def');
    await once(request, 'end');
    await expect(collect(reader)).rejects.toThrow(UnexpectedEndError);
  });
});

describe.each(['stream', 'request'])("HTTP/2 by a server's '%s' event", (event) => {
  async function post() {
    const server = http2.createServer();
    const session = destroyedAfterTest(http2.connect(`http://127.0.0.1:${await listen(server)}`));
    const client = session.request({ ':method': 'POST' }).on('error', () => {});
    const [input, response] = await once(server, event);
    if (event === 'request') return { client, input, output: response, stream: input.stream };
    input.on('error', () => {}).respond();
    return { client, input, output: input, stream: input };
  }

  it('does not let an answer that was aborted without a reason look complete', async () => {
    const { client, output } = await post();
    client.end();
    await toWriter(output).write(utf8('half'));
    await toWriter(output).abort();
    await expect(collect(toReader(client))).rejects.toThrow();
  });

  it.each([
    ['its writer is aborted', (client) => toWriter(client).abort()],
    ['its reader is closed', (client) => toReader(client).close()],
  ])('does not let an upload look complete when %s', async (_, giveUp) => {
    const { client, input, stream } = await post();
    await toWriter(client).write(utf8('half'));
    const reader = toReader(input);
    await Promise.all([giveUp(client), closeOf(stream)]);
    await expect(collect(reader)).rejects.toThrow();
  });

  it('fails a write to a client that leaves without an error code', async () => {
    const { client, output } = await post();
    const write = toWriter(output).write(new Uint8Array(1 << 20));
    await once(client, 'readable');
    client.destroy();
    await expect(write).rejects.toThrow(ClosedError);
  });

  it('fails to close an answer whose client had already left', async () => {
    const { client, output, stream } = await post();
    client.destroy(new Error('gone'));
    await closeOf(stream);
    await expect(toWriter(output).close()).rejects.toThrow();
  });

  it('reads a whole request to its end after it was answered', async () => {
    const { client, input, output } = await post();
    client.end('abc');
    const reader = toReader(input);
    await reader.read({ max: 1 });
    output.end();
    await closeOf(client.resume());
    await turns(5);
    expect(textOf(await collect(reader))).toBe('bc');
  });
});
