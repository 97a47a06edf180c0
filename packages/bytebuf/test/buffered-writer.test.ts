import {
  AbortError,
  BufferedWriter,
  ByteBuf,
  ClosedError,
  type IoError,
  LimitError,
  RingBuffer,
  TimeoutError,
} from '@x/bytebuf';
import {
  digestOf,
  isPending,
  joined,
  rejectionOf,
  ScriptedSink,
  seededBytes,
  turns,
  until,
  utf8,
} from '@x/testing';
import fc from 'fast-check';
import { AsyncLocalStorage } from 'node:async_hooks';
import { Writable } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const FULL = 65_536;
const frameOf = (payload: Uint8Array) =>
  joined([new ByteBuf().writeUint32(payload.length).toBytes(), payload]);

function open(kind: 'asNodeStream' | 'asWebStream' = 'asNodeStream') {
  const sink = new ScriptedSink();
  const out = new BufferedWriter(sink[kind]());
  onTestFinished(() => out.abort());
  return { sink, out, text: () => Buffer.from(sink.bytes).toString() };
}

/** A writer whose next call has to wait, and what it has taken so far. */
async function blocked() {
  const subject = open();
  subject.sink.stall();
  const taken = frameOf(seededBytes(4 * FULL));
  await subject.out.writeFrame(taken.subarray(4));
  return { ...subject, taken };
}

describe('gathering', () => {
  it('makes one write of a turn, with no flush', async () => {
    const { sink, out, text } = open();
    await out.write(utf8('a'));
    await out.writeFrame(utf8('bc'));
    await out.writeMessage((buf) => buf.writeUint8(1).writeCString('hi'));
    expect(sink.chunks).toEqual([]);
    await turns(2);
    expect([sink.chunks.length, text()]).toEqual([1, 'a\0\0\0\x02bc\x01hi\0']);
    await out.write(utf8('!'));
    await turns(2);
    expect(sink.chunks.length).toBe(2);
  });

  it('sends a full buffer at once, also where a prefix would cross its end', async () => {
    for (let gap = 0; gap <= 5; gap++) {
      const sink = new ByteBuf();
      const out = new BufferedWriter(sink);
      const start = seededBytes(FULL - gap);
      for (let at = 0; at < start.length; at += 1000) void out.write(start.subarray(at, at + 1000));
      void out.writeFrame(utf8('abc'));
      expect(sink.readableBytes).toBeGreaterThanOrEqual(FULL - gap);
      await out.flush();
      expect(digestOf(sink.toBytes())).toBe(digestOf(joined([start, frameOf(utf8('abc'))])));
    }
  });

  it('keeps its writes large for a Writer that answers in a microtask', async () => {
    const sizes: number[] = [];
    const done = async () => {};
    const write = async (bytes: Uint8Array) => void sizes.push(bytes.length);
    const out = new BufferedWriter({ write, close: done, abort: done });
    for (let i = 0; i < 3 * 1024 + 1; i++) await out.write(new Uint8Array(64));
    await out.close();
    expect(sizes).toEqual([FULL, FULL, FULL, 64]);
  });

  it('needs no timer to be moved where a test fakes them all', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'setImmediate', 'queueMicrotask', 'performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const { out, text } = open();
    await out.write(utf8('a'));
    await until(() => text() === 'a', 2_000);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('keeps messages whole and in order when the sink itself writes the next', async () => {
    const chunks: Uint8Array[] = [];
    const out: BufferedWriter = new BufferedWriter(
      new Writable({
        write(chunk: Buffer, _, done) {
          if (chunks.push(chunk) === 1) void out.writeMessage((buf) => buf.writeString('next'));
          done();
        },
      }),
    );
    const payload = seededBytes(FULL + 100);
    await out.writeFrame(payload);
    await out.close();
    expect(digestOf(joined(chunks))).toBe(digestOf(joined([frameOf(payload), utf8('next')])));
  });

  it('feeds a sink that takes a little at a time', async () => {
    const ring = new RingBuffer(16);
    const out = new BufferedWriter(ring.writer);
    const [payload, received] = [seededBytes(1000), new ByteBuf()];
    await out.writeFrame(payload);
    await Promise.all([out.close(), received.fillFrom(ring.reader)]);
    expect(received.toBytes()).toEqual(frameOf(payload));
  });

  it('sends what it holds when it hands the sink back, and can go on', async () => {
    const sink = new ScriptedSink();
    const stream = sink.asWebStream();
    const out = new BufferedWriter(stream);
    await out.write(utf8('a'));
    await out.handBack();
    await turns(2);
    expect([stream.locked, sink.bytes]).toEqual([false, utf8('a')]);
    await out.write(utf8('b'));
    await out.close();
    expect(sink.bytes).toEqual(utf8('ab'));
  });
});

describe('back-pressure', () => {
  it('lets no call wait until 64 KiB are held, and holds no more than that and a message', async () => {
    const { sink, out } = open('asWebStream');
    sink.stall();
    let taken = 0;
    const message = new Uint8Array(5000);
    while (!(await isPending(out.write(message)))) taken += message.length;
    // The sink took the first full buffer before it stuck.
    expect(taken - FULL).toBeGreaterThanOrEqual(FULL);
    expect(taken - FULL).toBeLessThan(FULL + message.length);
    sink.resume();
    await out.flush();
    expect(sink.bytes.length).toBe(taken + message.length);
  });

  it('keeps the rest when a flush is cancelled, and sends it unasked', async () => {
    const { sink, out, taken } = await blocked();
    await expect(out.flush({ timeout: 1 })).rejects.toThrow(TimeoutError);
    sink.resume();
    await until(() => sink.bytes.length === taken.length);
    expect(digestOf(sink.bytes)).toBe(digestOf(taken));
  });

  it('runs a waiting encoder once, in the async context of its own call', async () => {
    const { sink, out, taken } = await blocked();
    const storage = new AsyncLocalStorage<string>();
    const calls = ['a', 'b'].map((name) =>
      storage.run(name, async () => {
        await out.writeMessage((buf) => buf.writeString(storage.getStore()!));
        await out.write(utf8('.'));
        return storage.getStore();
      }),
    );
    storage.run('other', () => sink.resume());
    expect(await Promise.all(calls)).toEqual(['a', 'b']);
    await out.flush();
    expect(Buffer.from(sink.bytes.subarray(taken.length)).toString().replaceAll('.', '')).toBe(
      'ab',
    );
  });
});

describe('a message', () => {
  it.each(['asNodeStream', 'asWebStream'] as const)(
    'arrives whole or not at all under random cancels, %s',
    async (kind) => {
      const step = fc.record({
        call: fc.constantFrom('write', 'writeFrame', 'writeMessage', 'flush'),
        size: fc.constantFrom(0, 1, 300, 16_383, 16_384, FULL - 4, FULL, 150_000),
        then: fc.constantFrom('stall', 'resume', 'turn', 'tick', 'nothing'),
        cancels: fc.option(fc.nat(3)),
      });
      const outcomes = new Set<boolean>();
      const source = seededBytes(150_100);
      const property = fc.asyncProperty(
        fc.array(step, { maxLength: 16, size: 'max' }),
        async (steps) => {
          const { sink, out } = open(kind);
          const controllers: AbortController[] = [];
          const calls: Promise<Uint8Array>[] = [];
          for (const [index, { call, size, then, cancels }] of steps.entries()) {
            const bytes = source.slice(index, call === 'flush' ? 0 : index + size);
            const expected = call === 'writeFrame' ? frameOf(bytes) : bytes.slice();
            const { signal } = (controllers[index] = new AbortController());
            const writing =
              call === 'flush'
                ? out.flush({ signal })
                : call === 'writeMessage'
                  ? out.writeMessage((buf) => buf.writeBytes(bytes), { signal })
                  : out[call](bytes, { signal });
            const whenCancelled = (error: IoError) => {
              if (!(error instanceof AbortError)) throw error;
              return expected.subarray(0, call === 'write' && size > FULL ? error.bytesWritten : 0);
            };
            const outcome = writing.then(() => expected, whenCancelled);
            calls.push(outcome.finally(() => bytes.fill(0)));
            void outcome.then((taken) => outcomes.add(taken === expected));
            if (then === 'stall' || then === 'resume') sink[then]();
            else if (then !== 'nothing') await (then === 'turn' ? turns() : Promise.resolve());
            if (cancels !== null) controllers[index - cancels]?.abort();
          }
          sink.resume();
          const [taken] = await Promise.all([Promise.all(calls), out.close()]);
          expect(digestOf(sink.bytes)).toBe(digestOf(joined(taken)));
        },
      );
      await fc.assert(property, { seed: 1, numRuns: 80 });
      expect(outcomes.size).toBe(2);
    },
  );

  it('is not encoded if its call is cancelled', async () => {
    const { out } = await blocked();
    const encode = vi.fn<() => void>();
    const error = await rejectionOf(out.writeMessage(encode, { timeout: 1 }));
    expect(error).toMatchObject({ code: 'ERR_TIMEOUT', bytesWritten: 0 });
    expect(encode).not.toHaveBeenCalled();
  });

  it('leaves nothing if its encoder throws, is async or closes the buffer', async () => {
    const { out, text } = open();
    const failure = new Error('no such field');
    await out.writeMessage((buf) => buf.writeString('a'));
    const throwing = (buf: ByteBuf) => {
      buf.writeString('x');
      throw failure;
    };
    expect(await rejectionOf(out.writeMessage(throwing))).toBe(failure);
    const late = async (buf: ByteBuf) =>
      buf.writeString('x').writeString(await Promise.resolve('y'));
    await expect(out.writeMessage(late)).rejects.toThrow('encode must not be async');
    await expect(out.writeMessage((buf) => buf.writeUint8(1).close())).rejects.toThrow(ClosedError);
    await out.writeMessage((buf) => buf.writeString('b'));
    await out.flush();
    expect(text()).toBe('ab');
  });

  it('is refused with no unhandled rejection if its async encoder fails', async () => {
    const { out } = open();
    const failing = () => Promise.reject(new Error('no such row'));
    await expect(out.writeMessage(failing)).rejects.toThrow('encode must not be async');
    await turns(2);
  });

  it.each([
    ['writes to', (buf: ByteBuf) => buf.writeString('late')],
    ['overwrites', (buf: ByteBuf) => buf.clear().writeZeros(4 * FULL)],
    ['closes', (buf: ByteBuf) => buf.close()],
  ])('is unharmed by an encoder that later %s its buffer', async (_, misuse) => {
    for (const size of [1, 4 * FULL]) {
      const { sink, out } = open();
      const first = seededBytes(size);
      let kept!: ByteBuf;
      sink.stall();
      await out.writeMessage((buf) => (kept = buf.writeBytes(first)));
      await Promise.allSettled([Promise.resolve(kept).then(misuse)]);
      sink.resume();
      await out.writeMessage((buf) => buf.writeString('next'));
      await out.close();
      expect(digestOf(sink.bytes)).toBe(digestOf(joined([first, utf8('next')])));
    }
  });

  it('shares no memory with the next, whatever its encoder slices, reads or outgrows', async () => {
    const { out, text } = open();
    const slices: ByteBuf[] = [];
    await out.write(utf8('>'));
    await out.writeMessage((buf) => slices.push(buf.writeString('a').slice()));
    await out.writeMessage((buf) => buf.writeString('?b').skip(1));
    await out.writeMessage((buf) => slices.push(buf.writeString('c').slice()) && buf.grow(FULL));
    const failing = out.writeMessage(
      (buf) => slices.push(buf.writeString('x').slice()) && buf.skip(2),
    );
    await expect(failing).rejects.toThrow(/needs 2 bytes/);
    await out.writeMessage((buf) => buf.writePrefixed('uint8', () => buf.writeString('d')));
    expect(slices.map(String)).toEqual(['a', 'c', 'x']);
    for (const slice of slices) slice.setUint8(0, 0x21);
    await out.flush();
    expect(text()).toBe('>abc\x01d');
  });

  it('starts at index 0, out of reach of those before it', async () => {
    const { out, text } = open();
    await out.writeMessage((buf) => buf.writeString('a'));
    await out.writeMessage((buf) => buf.writeString('?c').setUint8(0, 0x60 + buf.readableBytes));
    await out.writeMessage((buf) => buf.writeString('x').clear());
    await out.flush();
    expect(text()).toBe('abc');
  });

  it('refuses calls from inside its encoder', async () => {
    const { out, text } = open();
    const inner: Promise<unknown>[] = [];
    await out.writeMessage((buf) => {
      inner.push(...[out.write(utf8('x')), out.flush(), out.close()].map(rejectionOf));
      buf.writeString('a');
    });
    for (const error of await Promise.all(inner)) expect(String(error)).toContain('its buffer');
    await out.close();
    expect(text()).toBe('a');
  });

  it('is refused, with nothing written, for a bad argument', async () => {
    const { out, text } = open();
    const refusals = [
      [out.writeFrame(new Uint8Array(256), { lengthPrefix: 'uint8' }), '256 does not fit'],
      [out.writeFrame(utf8('a'), { lengthPrefix: 'int8' as never }), 'lengthPrefix must be'],
      [out.writeFrame('a' as never), 'payload must be'],
      [out.write('a'.repeat(2 * FULL) as never), 'bytes must be'],
      [out.writeMessage(utf8('a') as never), 'encode must be'],
    ] as const;
    for (const [call, message] of refusals) await expect(call).rejects.toThrow(message);
    await out.close();
    expect(text()).toBe('');
    expect(() => new BufferedWriter({} as never)).toThrow('sink must be');
    expect(() => new BufferedWriter(new ByteBuf(), { lengthIncludesPrefix: 1 as never })).toThrow(
      'lengthIncludesPrefix',
    );
  });

  it('is an error if its memory is detached while it waits', async () => {
    const { sink, out } = await blocked();
    const arrays = [new Uint8Array(10), new Uint8Array(10), new Uint8Array(2 * FULL)] as const;
    const calls = [out.writeFrame(arrays[0]), out.write(arrays[1]), out.write(arrays[2])];
    structuredClone(arrays, { transfer: arrays.map(({ buffer }) => buffer) });
    sink.resume();
    for (const error of await Promise.all(calls.map(rejectionOf))) {
      expect(String(error)).toContain('detached');
    }
  });
});

describe('a large payload', () => {
  it.each(['write', 'writeFrame'] as const)('is copied once by %s', async (method) => {
    const { sink, out } = open('asWebStream');
    const payload = seededBytes(1_000_000);
    const typedArray = Object.getPrototypeOf(Uint8Array.prototype) as Uint8Array;
    const [set, slice] = [vi.spyOn(typedArray, 'set'), vi.spyOn(typedArray, 'slice')];
    onTestFinished(() => void vi.restoreAllMocks());
    await out[method](payload);
    await out.flush();
    const copies = [
      ...set.mock.calls.map(([from]) => from),
      ...slice.mock.results.map((r) => r.value),
    ];
    const copied = copies.reduce((sum, { length }) => sum + length, 0);
    expect(Math.floor(copied / 10_000)).toBe(100);
    expect(digestOf(sink.bytes.subarray(-payload.length))).toBe(digestOf(payload));
  });

  it('goes from its encoder to a socket or file with no further copy', async () => {
    const sink = new ScriptedSink();
    const out = new BufferedWriter(Object.assign(sink.asNodeStream(), { bytesWritten: 0 }));
    let memory: unknown;
    await out.writeMessage((buf) => (memory = buf.writeZeros(200_000).view().buffer));
    await out.writeMessage((buf) => buf.writeString('next'));
    await out.close();
    expect(sink.chunks.map(({ buffer }) => buffer === memory)).toEqual([
      true,
      true,
      true,
      true,
      false,
    ]);
    expect(sink.bytes.findIndex(Boolean)).toBe(200_000);
  });

  it('survives a sink that transfers its chunks', async () => {
    const chunks: Uint8Array[] = [];
    const write = (chunk: Uint8Array<ArrayBuffer>) =>
      void chunks.push(structuredClone(chunk, { transfer: [chunk.buffer] }));
    const out = new BufferedWriter(new WritableStream({ write }));
    const payload = seededBytes(2 * FULL);
    await out.writeFrame(payload);
    await out.writeMessage((buf) => buf.writeBytes(payload));
    await out.close();
    expect(digestOf(joined(chunks))).toBe(digestOf(joined([frameOf(payload), payload])));
  });
});

// Vitest fails the run on any unhandled rejection.
describe('a failure in the background', () => {
  it.each(['asNodeStream', 'asWebStream'] as const)('comes at the next call, %s', async (kind) => {
    const { sink, out } = open(kind);
    const failure = new Error('disk full');
    sink.fail(failure);
    await out.write(utf8('a'));
    await turns(3);
    const calls = [out.write(utf8('b')), out.writeMessage(() => {}), out.flush(), out.close()];
    for (const error of await Promise.all(calls.map(rejectionOf))) expect(error).toBe(failure);
  });

  it('stays, and has no count, where the sink would take more', async () => {
    const sink = new ByteBuf({ maxCapacity: 2 });
    const out = new BufferedWriter(sink);
    await out.write(utf8('abc'));
    await turns(2);
    sink.clear();
    const error = await rejectionOf(out.write(utf8('d')));
    expect(error).toBeInstanceOf(LimitError);
    expect((error as IoError).bytesWritten).toBeUndefined();
    expect(await rejectionOf(out.close())).toBe(error);
  });

  it('comes at the next call though the last one was refused', async () => {
    const stream = new ScriptedSink().asNodeStream();
    const out = new BufferedWriter(stream);
    await expect(out.writeMessage(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
    const failure = new Error('reset');
    stream.destroy(failure);
    await turns(2);
    await expect(out.write(utf8('a'))).rejects.toBe(failure);
  });

  it('wakes a call that waits', async () => {
    const { sink, out } = await blocked();
    const waiting = rejectionOf(out.writeFrame(utf8('a')));
    const failure = new Error('reset');
    sink.fail(failure);
    expect(await waiting).toBe(failure);
  });

  it('is reported if the stream was ended before the buffer went', async () => {
    const stream = new ScriptedSink().asNodeStream();
    const out = new BufferedWriter(stream);
    await out.write(utf8('a'));
    stream.end();
    await expect(out.close()).rejects.toThrow(ClosedError);
  });
});

it('drops what is buffered when it is disposed of without a close', async () => {
  const sink = new ByteBuf();
  {
    await using out = new BufferedWriter(sink);
    await out.write(utf8('a'));
  }
  await turns(2);
  expect(sink.readableBytes).toBe(0);
});
