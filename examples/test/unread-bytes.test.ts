import { ByteBuf } from '@x/bytebuf';
import { toReader } from '@x/core';
import { abortableReader, copy, limitReader, readAll, timedReader } from '@x/ctxio';
import { LookAheadBuffer, PeekReader } from '@x/peek';
import { peekSocket } from '@x/peek/node';
import {
  digestOf,
  joined,
  listenerCounts,
  rejectionOf,
  seededBytes,
  textOf,
  turns,
  utf8,
} from '@x/testing';
import { FormData, Minipass, readableStreams } from '@x/testing/streams';
import { Throttle } from '@x/throttle';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { PassThrough, Readable, Stream } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { describe, expect, it } from 'vitest';

const LINES = Buffer.from('0123456\n'.repeat(8_192));

/** Each makes a step that consumes a little of a stream, and takes more than that to do so. */
const nibblers = {
  'a throttled reader'(stream) {
    const reader = new Throttle({ bytesPerSecond: 2e5, burst: 200 }).reader(stream);
    return () => reader.read();
  },
  'a line and then limitReader'(stream) {
    const reader = new PeekReader(stream);
    return async () => {
      const line = await reader.readLineBytes();
      return line && joined([line, utf8('\n'), await readAll(limitReader(reader, 200))]);
    };
  },
  'a read that is mostly unread'(stream) {
    return async () => {
      const chunk = await toReader(stream).read();
      if (chunk) toReader(stream).unread(chunk.subarray(200));
      return chunk && chunk.subarray(0, 200);
    };
  },
  'a copy that is resumed after its limit'(stream) {
    return async () => {
      const buf = new ByteBuf();
      await copy(stream, buf, { maxBytes: 200, preventCancel: true }).catch(() => {});
      return buf.readableBytes > 0 ? buf.toBytes() : null;
    };
  },
  'fills of a buffer'(stream) {
    return async () => {
      const buf = new ByteBuf();
      return (await buf.fillFrom(toReader(stream), { max: 200 })) > 0 ? buf.toBytes() : null;
    };
  },
  'a timed reader'(stream) {
    const reader = timedReader(stream, { blockSize: 200 });
    return () => reader.read();
  },
  'a look-ahead buffer'(stream) {
    const window = new LookAheadBuffer(stream, 1_000);
    return async () => {
      const bytes = (await window.peek(200)).slice();
      window.consume(bytes.length);
      return bytes.length > 0 ? bytes : null;
    };
  },
};

/** As a socket under a fast sender: whenever it is asked, a full chunk soon comes. */
function endless(Class = Readable) {
  let fetched = 0;
  const stream = new Class({
    highWaterMark: 16_384,
    read() {
      fetched += LINES.length;
      process.nextTick(() => this.push(LINES));
    },
  });
  return { stream, fetched: () => fetched };
}

describe.each(Object.entries(nibblers))('%s', (_, nibbler) => {
  it.each([
    ['Node', Readable],
    ['readable-stream 2', readableStreams[2].Readable],
  ])('takes no more than the back-pressure of %s allows', async (_library, Class) => {
    const { stream, fetched } = endless(Class);
    const step = nibbler(stream);
    let consumed = 0;
    for (let i = 0; i < 100; i++, await turns()) consumed += (await step()).length;
    expect(fetched() - consumed).toBeLessThanOrEqual(4 * LINES.length);
  });

  it("shows each byte once to a 'data' listener, and lets none flow past", async () => {
    const bytes = LINES.subarray(0, 10_000);
    const stream = new PassThrough();
    const [seen, read]: Uint8Array[][] = [[], []];
    stream.on('data', (chunk) => seen.push(chunk));
    const step = nibbler(stream);
    const first = step();
    for (let at = 0; at < bytes.length; at += 2_500) stream.write(bytes.subarray(at, at + 2_500));
    stream.end();
    for (let piece = await first; piece; piece = await step(), await turns()) read.push(piece);
    expect([digestOf(joined(seen)), digestOf(joined(read))]).toEqual([
      digestOf(bytes),
      digestOf(bytes),
    ]);
  });
});

it.each([
  [
    'handBack',
    (stream) => new PeekReader(stream),
    async (reader) => (await reader.readLine(), reader.handBack()),
  ],
  ['peekSocket', (stream) => stream, (stream) => peekSocket(stream, 10)],
])('a stream does not grow under %s in a loop', async (_, wrap, step) => {
  const { stream, fetched } = endless();
  const wrapped = wrap(stream);
  for (let i = 0; i < 100; i++, await turns()) await step(wrapped);
  expect(fetched()).toBeLessThanOrEqual(4 * LINES.length);
});

describe("a 'data' listener that has seen bytes", () => {
  async function looked() {
    const stream = new PassThrough();
    const seen: string[] = [];
    const listener = (chunk) => seen.push(String(chunk));
    const reader = new PeekReader(stream.on('data', listener));
    const line = reader.readLine();
    stream.write('head\nbody');
    await line;
    return { stream, reader, seen, listener };
  }

  it('does not get them again after handBack, while a new consumer does', async () => {
    const { stream, reader, seen, listener } = await looked();
    expect(await reader.handBack()).toBe(0);
    expect(await text(stream.end('!'))).toBe('body!');
    expect(seen.join('')).toBe('head\nbody!');
    expect(stream.off('data', listener).listenerCount('data')).toBe(0);
  });

  it.each([
    ['a pipe', (stream) => text(stream.pipe(new PassThrough())), 'dy!'],
    ['a loop', text, 'dy!'],
    ['resume', (stream) => once(stream.resume(), 'end'), []],
  ])('leaves the rest of a stopped call for %s', async (_, consume, rest) => {
    const { stream, reader, seen } = await looked();
    await readAll(limitReader(reader, 2));
    await turns(2);
    expect(await consume(stream.end('!'))).toEqual(rest);
    expect(seen.join('')).toBe('head\nbody!');
    expect(listenerCounts(stream).newListener).toBeUndefined();
  });

  it('does not take the rest after an abort', async () => {
    const stream = new PassThrough().on('data', () => {});
    const controller = new AbortController();
    const reading = rejectionOf(abortableReader(stream, controller.signal).read());
    controller.abort();
    await reading;
    await turns(2);
    stream.end('rest');
    await turns(2);
    expect(textOf(await readAll(stream))).toBe('rest');
  });
});

it('keeps and counts the bytes that a failed stream would ignore', async () => {
  const failure = new Error('broken');
  let broken = false;
  const stream = new Readable({
    autoDestroy: false,
    read() {
      if (broken) throw failure;
    },
  });
  stream.push('head\nbody');
  const reader = new PeekReader(stream);
  await reader.readLine();
  broken = true;
  stream.push('');
  stream.read(0);
  await turns();
  expect([stream.errored, await reader.handBack()]).toEqual([failure, 4]);
  expect(textOf(await toReader(stream).read())).toBe('body');
  await expect(toReader(stream).read()).rejects.toBe(failure);
});

it('leaves in a buffer what a copy or a PeekReader has not delivered', async () => {
  const buf = ByteBuf.from('ab\ncdefg');
  const reader = new PeekReader(buf);
  await reader.readLine();
  expect([await reader.handBack(), buf.toString()]).toEqual([0, 'cdefg']);
  await rejectionOf(copy(buf, new ByteBuf(), { maxBytes: 2, preventCancel: true }));
  expect(buf.toString()).toBe('efg');
});

it('shows peekSocket what a reader had taken', async () => {
  const stream = new PassThrough();
  stream.write('abc');
  toReader(stream).unread((await toReader(stream).read())!);
  expect(textOf(await peekSocket(stream, 3))).toBe('abc');
});

it('loses nothing of a stream with a handle that pushes at once', async () => {
  const chunks = [seededBytes(65_536), seededBytes(100), null];
  const stream = new Readable({ read: () => void stream.push(chunks.shift()) });
  expect(await readAll(Object.assign(stream, { _handle: {} }))).toHaveLength(65_636);
});

it('reads a form as pipeline does', async () => {
  const formOf = () => {
    const form = new FormData();
    form.setBoundary('boundary');
    form.append('name', 'value');
    form.append('file', Readable.from([LINES, LINES]), 'file.txt');
    form.append('last', Buffer.from('bytes'));
    return form;
  };
  const piped = new PassThrough();
  const [expected] = await Promise.all([text(piped), pipeline(formOf(), piped)]);
  expect(textOf(await readAll(formOf())) === expected).toBe(true);
});

it("takes no 'end' for clean that came after an error", async () => {
  const [stream, failure] = [new Minipass(), new Error('a file is missing')];
  const reader = toReader(stream);
  stream.write('a');
  stream.emit('error', failure);
  stream.end();
  await expect(readAll(reader)).rejects.toBe(failure);
});

it.each([0, 1])(
  'resumes a copy from a child that exits meanwhile, with %i onlookers',
  async (count) => {
    const child = spawn(process.execPath, ['-e', 'process.stdout.write("abcdef")']);
    if (count > 0) child.stdout.on('data', () => {});
    const buf = new ByteBuf();
    const closed = once(child, 'close');
    await rejectionOf(copy(child.stdout, buf, { maxBytes: 2, preventCancel: true }));
    await closed;
    await copy(child.stdout, buf);
    expect(buf.toString()).toBe('abcdef');
  },
);

it('reads an async minipass to its last chunk', async () => {
  const stream = new Minipass({ async: true });
  for (const letter of 'abc') stream.write(letter);
  expect(textOf(await readAll(stream.end()))).toBe('abc');
});

it('resumes a copy from a form that goes on though it is paused', async () => {
  const [form, file, buf] = [new FormData(), new PassThrough(), new ByteBuf()];
  form.append('file', file);
  form.append('last', 'the last field');
  await rejectionOf(copy(form, buf, { maxBytes: 1, preventCancel: true }));
  await once(file.end().resume(), 'end');
  await copy(form, buf);
  expect(buf.toString()).toMatch(/^--.*the last field.*--\r\n$/s);
});

it.each([PassThrough, Minipass])(
  'holds a watched %o that was handed back and read again',
  async (Class) => {
    const stream = new Class().on('data', () => {});
    const reader = new PeekReader(stream);
    stream.write('4\nbody');
    await reader.readLine();
    await reader.handBack();
    await readAll(limitReader(reader, 4));
    await turns(2);
    stream.end('rest');
    await turns(2);
    expect(textOf(await readAll(reader))).toBe('rest');
  },
);

it('lets a watched stream flow on after a limitReader of the stream itself', async () => {
  let count = 0;
  const stream = new PassThrough().on('data', (chunk) => (count += chunk.length));
  const ended = once(stream, 'end');
  const reading = readAll(limitReader(stream, 4));
  stream.end('12345678');
  await Promise.all([reading, ended]);
  expect(count).toBe(8);
});

it('takes the end of readable-stream 2 for real, though a listener then destroys it', async () => {
  const [source, sink] = [0, 1].map(() => new readableStreams[2].PassThrough());
  source.on('end', () => source.destroy()).end('abc');
  sink.on('finish', () => sink.destroy());
  expect(await copy(source, sink)).toBe(3);
});

it('reads a bare Stream that only emits', async () => {
  const stream = new Stream();
  const reading = readAll(stream);
  stream.emit('data', 'abc');
  stream.emit('end');
  expect(textOf(await reading)).toBe('abc');
});

it('keeps the place in a watched stream when a transfer starts late in a long turn', async () => {
  const stream = new PassThrough().on('data', () => {});
  const reader = new PeekReader(stream);
  stream.write('4\nbody');
  await reader.readLine();
  // Starts the clock of this turn.
  await readAll([Uint8Array.of(1)]);
  await reader.handBack();
  for (const until = performance.now() + 15; performance.now() < until;);
  expect(textOf(await readAll(limitReader(reader, 4), { timeout: 5_000 }))).toBe('body');
});
