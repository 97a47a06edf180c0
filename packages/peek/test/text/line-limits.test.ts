import { LimitError, PeekReader, TimeoutError } from '@x/peek';
import { rejectionOf, textOf, utf8 } from '@x/testing';
import { describe, expect, it } from 'vitest';
import { drain, liveBuffers, liveReader, readersOf, repeated } from '../helpers.ts';

type Options = Parameters<PeekReader['readLineBytes']>[0];

const readLineAs = {
  bytes: async (reader: PeekReader, options?: Options) =>
    textOf(await reader.readLineBytes(options)),
  text: (reader: PeekReader, options?: Options) => reader.readLine(options),
};

it('ends a line of bytes at LF or CRLF, and nowhere else', async () => {
  for (const reader of readersOf('a\rb\r\r\n\r\n\nc\r')) {
    expect(await drain(() => readLineAs.bytes(reader))).toEqual(['a\rb\r', '', '', 'c\r']);
  }
});

describe.each(Object.entries(readLineAs))('lines as %s', (_name, readLine) => {
  it('take CR and LF in different chunks as one end, and include an unended last line', async () => {
    for (const reader of readersOf('one\r\n\r\ntwo\nlast')) {
      expect(await drain(() => readLine(reader))).toEqual(['one', '', 'two', 'last']);
    }
    expect(await readLine(new PeekReader([]))).toBeNull();
  });

  it('may be as long as the limit, whatever ends them', async () => {
    for (const reader of readersOf('1234\r\n1234\n1234', { maxLineLength: 4 })) {
      expect(await drain(() => readLine(reader))).toEqual(['1234', '1234', '1234']);
    }
  });

  it('fail at the first byte past the limit, and stay to be read another way', async () => {
    const { source, reader } = liveReader(['12345678', '9'], { maxLineLength: 8 });
    const error = await rejectionOf(readLine(reader));
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit: 8, option: 'maxLineLength' });
    source.push('\n');
    expect(await readLine(reader, { maxLineLength: 9 })).toBe('123456789');
  });

  it('are limited to 64 MiB by default', async () => {
    const endless = repeated(new Uint8Array(2 ** 20).fill(0x61), Infinity);
    await expect(readLine(new PeekReader(endless))).rejects.toMatchObject({ limit: 2 ** 26 });
    expect(endless.taken).toBe(65);
  });

  it('are skipped if too long, wherever they stand', async () => {
    const options = { maxLineLength: 2, skipLongLines: true };
    for (const reader of readersOf('long\r\nok\r\n123\n456\r\n\nlong', options)) {
      expect(await drain(() => readLine(reader))).toEqual(['ok', '']);
    }
  });

  it('are skipped in bounded memory', async () => {
    const before = liveBuffers();
    let most = 0;
    function* chunks() {
      for (let i = 0; i < 512; i++) yield new Uint8Array(65_536).fill(0x61);
      most = liveBuffers() - before;
      yield '\nok\n';
    }
    const reader = new PeekReader(chunks(), { maxLineLength: 8, skipLongLines: true });
    expect(await drain(() => readLine(reader))).toEqual(['ok']);
    expect(most).toBeLessThan(2 ** 20);
  });

  it('can time out while skipping on a source that is always ready', async () => {
    const reader = new PeekReader(repeated(utf8('abc'), Infinity), { skipLongLines: true });
    await expect(readLine(reader, { maxLineLength: 4, timeout: 5 })).rejects.toThrow(TimeoutError);
  });

  it('never include the tail of one whose skipping was cancelled', async () => {
    const { source, reader } = liveReader(['too long'], { maxLineLength: 4, skipLongLines: true });
    await expect(readLine(reader, { timeout: 5 })).rejects.toThrow(TimeoutError);
    source.push('er\nok\n');
    expect(await readLine(reader)).toBe('ok');
  });

  // Scanning or copying the line again for each byte would take minutes, and so time out.
  it('take linear time when a long one comes a byte at a time', async () => {
    const reader = new PeekReader(repeated(utf8('a'), 2 ** 21));
    expect(await readLine(reader)).toHaveLength(2 ** 21);
  });
});
