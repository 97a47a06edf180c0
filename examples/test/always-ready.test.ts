import { ByteBuf, RingBuffer, TimeoutError } from '@x/bytebuf';
import { toReader, toWriter } from '@x/core';
import { abortableReader, copy, limitReader, readAll } from '@x/ctxio';
import { PeekReader, SharedSource } from '@x/peek';
import { loopUntilAborted, utf8 } from '@x/testing';
import { PassThrough, Readable, Writable } from 'node:stream';
import { expect, it } from 'vitest';

it.each(
  Object.entries({
    PeekReader: (bytes) => new PeekReader(bytes),
    ForwardReader: (bytes) => new SharedSource(bytes).reader(),
    ReverseReader: (bytes) => new SharedSource(bytes).reverseReader(),
    RingReader: (bytes) => {
      const ring = new RingBuffer();
      ring.writer.tryWrite(bytes);
      return ring.reader;
    },
  }),
)("lets a signal's timer stop a loop of plain reads of a %s", async (_, open) => {
  const reader = open(new Uint8Array(4000));
  const loop = loopUntilAborted((options) => reader.read({ ...options, max: 1 }));
  await expect(loop).rejects.toThrow(TimeoutError);
});

it("lets a signal's timer stop a loop of writes to a ring", async () => {
  const { writer } = new RingBuffer();
  const loop = loopUntilAborted((options) => writer.write(utf8('a'), options));
  await expect(loop).rejects.toThrow(TimeoutError);
});

async function* endless() {
  for (;;) yield utf8('a');
}
const discarding = () => new Writable({ write: (_chunk, _encoding, done) => done() });

it.each(
  Object.entries({
    'reads of an async generator'() {
      const reader = toReader(endless());
      return (options) => reader.read(options);
    },
    'reads of a stream that answers in the next tick'() {
      const reader = toReader(Readable.from(endless()));
      return (options) => reader.read(options);
    },
    'reads of a reader that is bound to the signal'() {
      let reader;
      return ({ signal }) => (reader ??= abortableReader(endless(), signal)).read();
    },
    'writes to a Node stream'() {
      const writer = toWriter(discarding());
      return (options) => writer.write(utf8('a'), options);
    },
    'writes with no signal of their own'() {
      const writer = toWriter(new WritableStream());
      return ({ signal }) => writer.write(utf8('a'), signal.aborted ? { signal } : undefined);
    },
    'short copies': () => (options) => copy(['a'], new WritableStream(), options),
  }),
)("lets a signal's timer stop a loop of %s", async (_, prepare) => {
  await expect(loopUntilAborted(prepare())).rejects.toThrow(TimeoutError);
});

it.each([
  ['handBack', (stream) => toReader(stream).handBack()],
  ['the end of a limitReader', (stream) => readAll(limitReader(stream, 1))],
  ['fillFrom', (stream) => new ByteBuf().fillFrom(stream, { max: 1 })],
  ['copy', (stream) => copy(['a'], stream, { preventClose: true })],
])(
  'lets no turn pass after %s has let go of a stream, however busy the loop is',
  async (_, use) => {
    const busy = toReader(new Uint8Array(1_000));
    for (const duration of [12, 0]) {
      for (let calls = 0; calls < 64; calls++) void busy.read({ max: 1 });
      for (const stop = performance.now() + duration; performance.now() < stop;);
    }
    const stream = new PassThrough();
    stream.write('abc');
    let wasUnattended = false;
    const look = setImmediate(() => (wasUnattended = stream.listenerCount('error') === 0));
    await use(stream);
    clearImmediate(look);
    expect(wasUnattended).toBe(false);
  },
);
