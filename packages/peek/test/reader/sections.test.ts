import {
  AbortError,
  CapturedStream,
  ClosedError,
  LostDataError,
  PeekReader,
  TimeoutError,
  UnexpectedEndError,
} from '@x/peek';
import {
  collect,
  cut,
  finishedReaderConformance,
  joined,
  readerConformance,
  rejectionOf,
  ScriptedSource,
  textOf,
  turns,
  utf8,
} from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { liveBuffers, liveReader, readersOf, repeated } from '../helpers.ts';

const END = '\r\n--end';
const departures = { closesSource: 'A section never closes its reader.' };
const textIn = async (source) => textOf(await collect(source));

/** A call that cannot wait gives up after 10 ms of skipping, as it may on a busy machine. */
const insist = (call) => call() ?? insist(call);

async function* thenDelimiter(source) {
  yield* source;
  yield `${END}more`;
}

readerConformance('a section of all that is left', {
  over: (source) => new PeekReader(source).section(Infinity),
  wrap: (section) => section,
  departures,
});
readerConformance('a delimited section', {
  over: (source) => new PeekReader(thenDelimiter(source)).sectionUntil(END),
  wrap: (section) => section,
  departures,
});
finishedReaderConformance('a section between two others', {
  open(chunks) {
    const reader = new PeekReader(['left', ...chunks, 'more']);
    reader.section(4);
    return reader.section(joined(chunks).length);
  },
});

const kinds = Object.entries({
  section: (reader) => reader.section(6),
  sectionUntil: (reader) => reader.sectionUntil('|'),
});

describe.each(kinds)('%s', (name, open) => {
  const body = name === 'section' ? 'abcdef' : 'abcdef|';

  it.each(
    Object.entries({
      read: async (reader) => textOf(await reader.read({ max: 1 })),
      peek: async (reader) => textOf(await reader.peek(1)),
      readLine: async (reader) => (await reader.readLine())[0],
      readMessage: (reader) => reader.readMessage((input) => input.readString(1)),
      tryPeek: (reader) => textOf(insist(() => reader.tryPeek(1))),
      tryRead: (reader) => textOf(insist(() => reader.tryRead(1))),
      section: (reader) => textIn(reader.section(1)),
    }),
  )('has its rest skipped by %s, and cannot then pass for whole', async (_call, next) => {
    for (const reader of readersOf(`${body}XY`)) {
      const section = open(reader);
      expect(textOf(await section.read({ max: 1 }))).toBe('a');
      expect(await next(reader)).toBe('X');
      await expect(section.read()).rejects.toThrow(ClosedError);
    }
  });

  it('still ends cleanly if nothing was skipped', async () => {
    for (const reader of readersOf(`${body}XY`)) {
      const section = open(reader);
      for (let count = 0; count < 6; count++) await section.read({ max: 1 });
      expect(await reader.readLine()).toBe('XY');
      expect(await section.read()).toBeNull();
    }
  });

  it('leaves its reader open when it is closed, also in a wait', async () => {
    const { source, reader } = liveReader();
    const section = open(reader);
    const waiting = rejectionOf(section.read());
    await section.close();
    expect(await waiting).toBeInstanceOf(ClosedError);
    source.push(`${body}XY`).end();
    expect([await reader.readLine(), source.closes]).toEqual(['XY', 0]);
  });

  it('is closed with its reader', async () => {
    const { reader } = liveReader();
    const section = open(reader);
    const waiting = rejectionOf(section.read());
    await reader.close();
    expect(await waiting).toBeInstanceOf(ClosedError);
    await expect(section.read()).rejects.toThrow(ClosedError);
    expect(() => open(reader)).toThrow(ClosedError);
  });

  it('gives its bytes and then fails if the source ends, and so does its reader', async () => {
    for (const reader of readersOf('>abc')) {
      await reader.readByte();
      const section = open(reader);
      expect(textOf(await new PeekReader(section).peek(1))).toBe('a');
      const error = await rejectionOf(collect(section));
      expect(error).toBeInstanceOf(UnexpectedEndError);
      expect(error).toMatchObject({ available: 3, message: expect.stringContaining('offset 1') });
      await expect(reader.read()).rejects.toThrow(UnexpectedEndError);
      await expect(reader.readLine()).rejects.toThrow(UnexpectedEndError);
    }
  });

  it('is skipped on from where a cancelled call had got', async () => {
    const { source, reader } = liveReader(['abc']);
    open(reader);
    await expect(reader.readLine({ timeout: 2 })).rejects.toThrow(TimeoutError);
    expect(reader.tryReadLine()).toBeUndefined();
    source.push(`${body.slice(3)}XY\n`);
    expect(await reader.readLine()).toBe('XY');
  });

  it('takes its turn among calls that overlap', async () => {
    const { source, reader } = liveReader();
    const line = reader.readLine();
    const first = open(reader);
    const head = first.read({ max: 1 });
    const byte = reader.readByte();
    const second = open(reader);
    const late = rejectionOf(first.read());
    source.push(`one\n${body}X${body}`).end();
    expect([await line, textOf(await head), await byte]).toEqual(['one', 'a', 0x58]);
    await late;
    expect(await textIn(second)).toBe('abcdef');
  });

  it('is not skipped by a late read of the section before it', async () => {
    const { source, reader } = liveReader();
    const first = open(reader);
    const byte = reader.readByte();
    const second = open(reader);
    const late = rejectionOf(first.read());
    source.push(`${body}X${body}`).end();
    expect([await byte, await late]).toEqual([0x58, expect.any(ClosedError)]);
    expect(await textIn(second)).toBe('abcdef');
  });

  it('does not get what is put back into its reader', async () => {
    const reader = new PeekReader([`>${body}Y`]);
    await reader.readByte();
    const section = open(reader);
    expect(reader.unreadByte()).toBe(false);
    reader.unread(utf8('X'));
    expect([await textIn(section), await textIn(reader)]).toEqual(['abcdef', 'XY']);
  });

  it('is skipped before its reader hands the source back', async () => {
    const source = new ScriptedSource().push('abc', `${body.slice(3)}XY`).end();
    const reader = new PeekReader(source);
    await open(reader).read();
    await reader.handBack();
    expect(await textIn(new PeekReader(source))).toBe('XY');
  });

  it('cannot be made or read by a decoder', async () => {
    const reader = new PeekReader([body]);
    await expect(reader.readMessage(() => open(reader))).rejects.toThrow(/decode must read/);
  });
});

describe('a delimited section', () => {
  it('holds back only a tail that might begin the delimiter', async () => {
    const { source, reader } = liveReader(['one\r\n-']);
    const section = reader.sectionUntil(END);
    expect(textOf(await section.read())).toBe('one');
    await expect(section.read({ timeout: 2 })).rejects.toThrow(TimeoutError);
    source.push('x\r');
    expect(textOf(await section.read())).toBe('\r\n-x');
    source.push('\n--en', 'd');
    expect(await section.read()).toBeNull();
  });

  it('gives that tail too before an early end', async () => {
    const section = new PeekReader(['a\r\n-']).sectionUntil(END);
    expect([await section.read(), await section.read()].map(textOf)).toEqual(['a', '\r\n-']);
    await expect(section.read()).rejects.toThrow(/no delimiter/);
  });

  it('copies only a few bytes where a chunk ends in such a tail', async () => {
    const chunks = Array.from({ length: 4 }, () => utf8(`${'x'.repeat(999)}\r`));
    let copied = 0;
    for await (const bytes of new PeekReader([...chunks, END]).sectionUntil(END)) {
      if (!chunks.some(({ buffer }) => buffer === bytes.buffer)) copied += bytes.length;
    }
    expect(copied).toBeLessThanOrEqual(4 * (END.length + 1));
  });

  it('keeps its own copy of the delimiter', async () => {
    const delimiter = Buffer.from('|');
    const section = new PeekReader(['ab|c']).sectionUntil(delimiter);
    delimiter.fill('b');
    expect(await textIn(section)).toBe('ab');
  });
});

it('names a bad argument, and leaves the reader as it was', async () => {
  const reader = new PeekReader(['abc']);
  for (const length of [-1, 1.5, NaN]) expect(() => reader.section(length)).toThrow(/length/);
  expect(() => reader.sectionUntil('')).toThrow(/delimiter/);
  expect(() => reader.sectionUntil(null)).toThrow(/delimiter/);
  expect(await textIn(reader)).toBe('abc');
});

it('nests, and an inner section cannot reach past the outer one', async () => {
  for (const reader of readersOf('a,bc,def;rest')) {
    const inner = new PeekReader(reader.sectionUntil(';'));
    inner.sectionUntil(',');
    expect(await textIn(inner.section(2))).toBe('bc');
    await expect(collect(inner.section(5))).rejects.toThrow(UnexpectedEndError);
    await inner.close();
    expect(await textIn(reader)).toBe('rest');
  }
});

it('counts the bytes of a gap, also of one that reaches past its end', async () => {
  const stream = new CapturedStream();
  await stream.push(utf8('ab'));
  stream.pushGap(5);
  await stream.push(utf8('cXY'));
  stream.end();
  const section = stream.reader.section(4);
  expect(textOf(await section.read())).toBe('ab');
  expect(await rejectionOf(section.read())).toMatchObject({ name: LostDataError.name, lost: 2 });
  expect(await section.read()).toBeNull();
  stream.reader.section(4);
  expect(await textIn(stream.reader)).toBe('XY');
});

it('does not join a delimiter across a gap', async () => {
  const stream = new CapturedStream();
  await stream.push(utf8('a<'));
  stream.pushGap(5);
  await stream.push(utf8('>b<>'));
  const section = stream.reader.sectionUntil('<>');
  expect([await section.read(), await section.read()].map(textOf)).toEqual(['a', '<']);
  await expect(section.read()).rejects.toThrow(LostDataError);
  expect(await textIn(section)).toBe('>b');
});

it('lets a timeout end the skip of a section that never ends', async () => {
  const reader = new PeekReader(repeated(new Uint8Array(1_000), Infinity));
  reader.sectionUntil('never');
  expect(reader.tryPeek(1)).toBeUndefined();
  await expect(reader.read({ timeout: 5 })).rejects.toThrow(TimeoutError);
  await expect(reader.peek(1, { timeout: 5 })).rejects.toThrow(TimeoutError);
});

it('lets timers run in a loop over short sections that are always ready', async () => {
  const reader = new PeekReader(repeated(new Uint8Array(1_000), Infinity));
  const signal = AbortSignal.timeout(5);
  let count = 0;
  while (!signal.aborted && ++count < 1e7) await reader.section(1).read();
  expect(signal.aborted).toBe(true);
});

it('holds nothing of 200 MB, whatever maxLookAhead is', async () => {
  function* chunks() {
    for (let count = 0; count < 200; count++) yield new Uint8Array(1e6).fill(0x0d, -1);
    yield END;
  }
  const before = liveBuffers();
  let [total, held] = [0, 0];
  for await (const { length } of new PeekReader(chunks(), { maxLookAhead: 1 }).sectionUntil(END)) {
    if ((total += length) > 19e7) held ||= liveBuffers() - before;
  }
  expect(total).toBe(2e8);
  expect(held).toBeLessThan(5e6);
});

it('gives what a search of the whole would, in any chunking and under any cancels', async () => {
  const text = (maxLength, minLength = 0) =>
    fc.string({ unit: fc.constantFrom('a', 'b'), minLength, maxLength });
  const part = fc.record({
    end: fc.oneof(fc.nat(12), text(5, 1)),
    wanted: fc.oneof(fc.nat(4), fc.constant(Infinity)),
  });
  const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
  const property = fc.asyncProperty(
    text(80, 30),
    fc.array(part, { maxLength: 6 }),
    sizes,
    async (input, parts, chunkSizes) => {
      let index = 0;
      const chunks = cut(utf8(input), () => chunkSizes[index++ % chunkSizes.length]);
      const { source, reader } = liveReader();
      /** Each chunk comes only once a call has been cancelled for want of it. */
      async function readFrom(from, max) {
        for (;;) {
          const controller = new AbortController();
          const reading = from.read({ max, signal: controller.signal });
          controller.abort();
          try {
            return await reading;
          } catch (error) {
            if (!(error instanceof AbortError)) throw error;
          }
          if (chunks.length > 0) source.push(chunks.shift());
          else source.end();
          await turns(1);
        }
      }
      async function textUpTo(from, wanted) {
        let got = '';
        for (let bytes; got.length < wanted && (bytes = await readFrom(from, wanted - got.length));)
          got += textOf(bytes);
        return got;
      }
      let rest = input;
      for (const { end, wanted } of parts) {
        const counted = typeof end === 'number';
        const section = counted ? reader.section(end) : reader.sectionUntil(end);
        const length = counted ? end : rest.indexOf(end);
        if (length < 0 || length > rest.length) {
          await expect(textUpTo(section, Infinity)).rejects.toThrow(UnexpectedEndError);
          return;
        }
        expect(await textUpTo(section, wanted)).toBe(rest.slice(0, Math.min(length, wanted)));
        rest = rest.slice(length + (counted ? 0 : end.length));
      }
      expect(await textUpTo(reader, Infinity)).toBe(rest);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

describe('a section that is made while an earlier call waits', () => {
  it.each([
    ['a read', (reader) => reader.readByte()],
    ['a read of a section', (reader) => reader.section(1).read()],
  ])('has unread bytes put behind it, after %s', async (_name, read) => {
    const { source, reader } = liveReader();
    const first = read(reader);
    const section = reader.section(3);
    reader.unread(utf8('X'));
    source.push('1abcd').end();
    await first;
    expect([await textIn(section), await textIn(reader)]).toEqual(['abc', 'Xd']);
  });

  it('keeps the byte before it from being taken back', async () => {
    const { source, reader } = liveReader(['1']);
    await reader.readByte();
    const peek = reader.peek(1);
    reader.section(3);
    expect(reader.unreadByte()).toBe(false);
    source.end();
    await peek;
  });
});

it('counts only its own bytes in a skip that meets a truncated section', async () => {
  const after = new PeekReader(['abcdef']);
  after.section(9);
  await expect(after.skip(2)).rejects.toMatchObject({ bytesRead: 0 });
  const inside = new PeekReader(new PeekReader(['abcdef']).section(9));
  await inside.readExactly(4);
  await expect(inside.skip(4)).rejects.toMatchObject({ bytesRead: 2 });
  const delimited = new PeekReader(new PeekReader(['abcdef']).sectionUntil('z'));
  await expect(delimited.skip(9)).rejects.toMatchObject({ bytesRead: 6 });
});

it('refuses a delimiter of over 256 bytes, and consumes nothing', async () => {
  const reader = new PeekReader([`b${'a'.repeat(256)}`]);
  expect(() => reader.sectionUntil('a'.repeat(257))).toThrow(/delimiter.*256.*257/);
  expect(await textIn(reader.sectionUntil('a'.repeat(256)))).toBe('b');
});
