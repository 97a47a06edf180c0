import { BaseReader, fromText, toReader, toWriter, UnexpectedEndError } from '@x/core';
import { collect, rejectionOf, textOf, utf8 } from '@x/testing';
import { Readable } from 'node:stream';
import { describe, expect, it, vi } from 'vitest';

const readText = async (source) => textOf(await collect(toReader(source)));

describe('toReader', () => {
  it('takes chunks of every type', async () => {
    const view = new DataView(utf8('_c_').buffer, 1, 1);
    expect(await readText(['é', utf8('b').buffer, view, Buffer.from('d')])).toBe('ébcd');
  });

  it('joins a surrogate pair that two strings split', async () => {
    expect(await readText(['a\ud83d', '', '\ude00', '\ud83d'])).toBe('a😀\ufffd');
    expect(await readText(Readable.from(['\ud83d', '\ude00']))).toBe('😀');
  });

  it('copies out of shared memory', async () => {
    const shared = new Uint8Array(new SharedArrayBuffer(1));
    expect((await toReader(shared).read())?.buffer).toBeInstanceOf(ArrayBuffer);
  });

  it('starts a Blob, an array and a Uint8Array afresh each time', async () => {
    for (const source of [new Blob(['ab']), ['a', 'b'], utf8('ab')]) {
      await toReader(source).read({ max: 1 });
      expect(await readText(source)).toBe('ab');
    }
  });

  it('reads a Response without a body as empty, and refuses one that was read', async () => {
    expect(await readText(new Response(null, { status: 204 }))).toBe('');
    const response = new Response('a');
    await response.text();
    expect(() => toReader(response)).toThrow(/already been read/);
  });

  it('refuses a bare string, and points to fromText', async () => {
    expect(() => toReader('notes.txt')).toThrow(/fromText/);
    expect(await readText(fromText('notes.txt'))).toBe('notes.txt');
  });

  it.each([null, undefined, 5, {}, Promise.resolve([])])('refuses %o by name', (value) => {
    expect(() => toReader(value)).toThrow(/^source must be/);
    expect(() => toWriter(value)).toThrow(/^sink must be/);
  });

  it.each([1, null, undefined, {}])(
    'gives earlier bytes, then fails, at the chunk %o',
    async (chunk) => {
      const reader = toReader(['a', chunk]);
      expect(textOf(await reader.read())).toBe('a');
      await expect(reader.read()).rejects.toThrow(/^Each chunk must be bytes or a string/);
    },
  );

  it('reports a stream that is destroyed before its end', async () => {
    const stream = new Readable({ read() {} });
    stream.push('a');
    const reader = toReader(stream);
    stream.destroy();
    expect(textOf(await reader.read())).toBe('a');
    expect(await rejectionOf(reader.read())).toBeInstanceOf(UnexpectedEndError);
  });
});

describe('BaseReader', () => {
  it('leaves a subclass free to name its own members', async () => {
    const reader = new (class extends BaseReader {
      queue = ['a', 'b'];
      keep = true;
      pull = () => this.queue.shift() ?? null;
    })();
    expect(await readText(reader)).toBe('ab');
  });

  it.each([
    ['its end', () => null],
    ['an error', () => Promise.reject(new Error('broken'))],
  ])('releases once and pulls no more after %s', async (_, last) => {
    const [pull, release] = [vi.fn(last).mockReturnValueOnce('a'), vi.fn()];
    const reader = new (class extends BaseReader {
      pull = pull;
      override release = release;
    })();
    await Promise.allSettled([reader.read(), reader.read(), reader.read()]);
    expect(release).toHaveBeenCalledOnce();
    await reader.close();
    expect([pull.mock.calls.length, release.mock.calls.length]).toEqual([2, 1]);
  });
});
