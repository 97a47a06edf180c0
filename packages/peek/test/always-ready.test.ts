import {
  CapturedStream,
  LookAheadBuffer,
  PeekReader,
  pump,
  SharedSource,
  TcpReassembler,
  TimeoutError,
  type Source,
  type WaitOptions,
} from '@x/peek';
import { collect, loopUntilAborted, textOf, utf8 } from '@x/testing';
import { describe, expect, it } from 'vitest';

/** Computes for a millisecond, so that no timer runs meanwhile. */
function work(): void {
  for (const stop = performance.now() + 1; performance.now() < stop;);
}

const CHUNKS = 1000;

function* busy(chunk = 'a', count = CHUNKS) {
  for (let i = 0; i < count; i++) {
    work();
    yield chunk;
  }
}

const sources = {
  'a generator': busy,
  'an async generator': async function* (chunk?: string, count?: number) {
    yield* busy(chunk, count);
  },
};

type Call = (source: Source, options: WaitOptions) => Promise<unknown>;
const peeking =
  (call: (reader: PeekReader, options: WaitOptions) => Promise<unknown>): Call =>
  (source, options) =>
    call(new PeekReader(source), options);
const sharing =
  (call: (shared: SharedSource, options: WaitOptions) => Promise<unknown>): Call =>
  async (source, options) => {
    await using shared = new SharedSource(source);
    return await call(shared, options);
  };

const calls: Record<string, Call> = {
  readLine: peeking((reader, options) => reader.readLine(options)),
  readLineBytes: peeking((reader, options) => reader.readLineBytes(options)),
  lineBatches: peeking((reader, options) => reader.lineBatches(options).next()),
  skipLongLines: peeking((reader, options) =>
    reader.readLine({ ...options, maxLineLength: 1, skipLongLines: true }),
  ),
  readUntil: peeking((reader, options) => reader.readUntil('\n', options)),
  readExactly: peeking((reader, options) => reader.readExactly(CHUNKS, options)),
  readFrame: peeking((reader, options) => reader.readFrame({ ...options, lengthPrefix: 'uint16' })),
  peek: peeking((reader, options) => reader.peek(CHUNKS, options)),
  peekCodePoints: peeking((reader, options) => reader.peekCodePoints(CHUNKS, options)),
  startsWith: peeking((reader, options) => reader.startsWith('a'.repeat(CHUNKS), options)),
  skip: peeking((reader, options) => reader.skip(200, options)),
  'LookAheadBuffer.peekAll': (source, options) =>
    new LookAheadBuffer(source, CHUNKS).peekAll(options),
  'SharedSource.size': sharing((shared, options) => shared.size(options)),
  "a text reader's readLine": sharing((shared, options) => shared.textReader().readLine(options)),
  "a text reader's read": sharing((shared, options) =>
    shared.textReader({ encoding: 'gbk' }).read(options),
  ),
  "a reverse reader's readLine": sharing((shared, options) =>
    shared.reverseReader().readLine(options),
  ),
};

describe.each(Object.entries(sources))('over %s that is always ready', (_name, open) => {
  it.each(Object.entries(calls))('%s times out', (_call, call) =>
    expect(call(open(), { timeout: 5 })).rejects.toThrow(TimeoutError),
  );

  it('a line that timed out is still whole', async () => {
    const reader = new PeekReader(open('a', 100));
    await expect(reader.readLine({ timeout: 1 })).rejects.toThrow(TimeoutError);
    expect(textOf(await collect(reader))).toBe('a'.repeat(100));
  });

  it("a signal's timer stops a loop over short lines", async () => {
    const loop = async () => {
      const lines = new PeekReader(open('a\n')).lines({ signal: AbortSignal.timeout(5) });
      for await (const line of lines) void line;
    };
    await expect(loop()).rejects.toThrow(TimeoutError);
  });
});

it('gives a try method all that is at hand, however long that takes', () => {
  expect(new PeekReader(busy('a', 50)).tryReadLine()).toBe('a'.repeat(50));
});

it('lets a try method leave off skipping a line', () => {
  const reader = new PeekReader(busy(), { maxLineLength: 1, skipLongLines: true });
  expect(reader.tryReadLine()).toBeUndefined();
});

it.each(Object.entries(calls).filter(([name]) => name.endsWith("'s readLine")))(
  '%s times out over random access that answers at once',
  async (_name, call) => {
    const source = { size: CHUNKS, readAt: () => (work(), utf8('a')) };
    await expect(call(source as never, { timeout: 5 })).rejects.toThrow(TimeoutError);
  },
);

it('times out while it skips a long line backwards in memory', async () => {
  await using shared = new SharedSource(new Uint8Array(20_000_000));
  const reader = shared.reverseReader({ blockSize: 16, maxLineLength: 1, skipLongLines: true });
  await expect(reader.readLineBytes({ timeout: 5 })).rejects.toThrow(TimeoutError);
});

describe('over bytes that are all at hand', () => {
  const bytes = utf8('a\n'.repeat(4000));
  const opens = {
    PeekReader: () => new PeekReader(bytes),
    LookAheadBuffer: () => new LookAheadBuffer(bytes, 4),
    SharedSource: () => new SharedSource(bytes),
    ForwardReader: () => new SharedSource(bytes).reader(),
    ReverseReader: () => new SharedSource(bytes).reverseReader(),
    TextReader: () => new SharedSource(bytes).textReader(),
    CapturedStream: () => new CapturedStream(),
    TcpReassembler: () => new TcpReassembler({ sequence: 0 }),
  };

  it.each([
    ['PeekReader', 'readLine', []],
    ['PeekReader', 'peek', [1]],
    ['PeekReader', 'readMessage', [(input) => input.readUint8()]],
    ['LookAheadBuffer', 'peekAll', []],
    ['SharedSource', 'readAt', [0, 1]],
    ['ForwardReader', 'readByte', []],
    ['ForwardReader', 'readAt', [0, 1]],
    ['ForwardReader', 'seek', [0]],
    ['ReverseReader', 'readByte', []],
    ['ReverseReader', 'readLineBytes', []],
    ['ReverseReader', 'readLine', []],
    ['TextReader', 'readLine', []],
    ['CapturedStream', 'push', [utf8('a')]],
    ['TcpReassembler', 'push', [0, utf8('a')]],
  ])("a signal's timer stops a loop of %s.%s", async (kind, method, args) => {
    const subject = opens[kind]();
    const loop = loopUntilAborted((options) => subject[method](...args, options));
    await expect(loop).rejects.toThrow(TimeoutError);
  });

  it("a signal's timer stops a loop of pump", async () => {
    const loop = loopUntilAborted((options) =>
      pump(new PeekReader(['a']).lines(), { step: () => true }, options),
    );
    await expect(loop).rejects.toThrow(TimeoutError);
  });

  it('and one of calls that have a timeout too, which loses no line', async () => {
    const reader = new PeekReader(bytes);
    let lines = 0;
    const loop = loopUntilAborted(({ signal }) =>
      reader.readLine({ signal, timeout: 0 }).then(() => lines++),
    );
    await expect(loop).rejects.toMatchObject({ cause: expect.any(DOMException) });
    expect(reader.position).toBe(2 * lines);
  });
});
