import { limitReader, readAll } from '@x/ctxio';
import {
  chunkings,
  finishedReaderConformance,
  joined,
  readerConformance,
  ScriptedSource,
  textOf,
  utf8,
} from '@x/testing';
import { describe, expect, it } from 'vitest';
import { holdsOn, sourceKinds } from './streams.ts';

readerConformance('limitReader', { wrap: (source) => limitReader(source, Infinity) });
finishedReaderConformance('limitReader over a longer source', {
  open: (chunks) => limitReader([...chunks, 'more'], joined(chunks).length),
});

describe.each(sourceKinds)('limitReader over %s', (_, make) => {
  it('ends after any length in any chunking, and hands the rest back', async () => {
    for (const chunk of Object.values(chunkings)) {
      for (let length = 0; length <= 7; length++) {
        const source = make(new ScriptedSource().push(...chunk(utf8('abcdef'))).end());
        expect(textOf(await readAll(limitReader(source, length)))).toBe('abcdef'.slice(0, length));
        if (length < 6) expect(holdsOn(source)).toEqual([]);
        expect(textOf(await readAll(source))).toBe('abcdef'.slice(length));
      }
    }
  });

  it('ends without waiting for a silent source', async () => {
    const source = make(new ScriptedSource().push('ab'));
    expect(textOf(await readAll(limitReader(source, 2)))).toBe('ab');
  });

  it('leaves the source open when it is closed under preventCancel', async () => {
    const source = make(new ScriptedSource().push('abcd').end());
    const reader = limitReader(source, 3, { preventCancel: true });
    await reader.read({ max: 1 });
    await reader.close();
    expect([holdsOn(source), textOf(await readAll(source))]).toEqual([[], 'bcd']);
  });
});

describe('limitReader', () => {
  it('does not count unread bytes twice', async () => {
    const reader = limitReader(['abcdef'], 3);
    reader.unread((await readAll(reader)).subarray(1));
    expect(textOf(await readAll(reader))).toBe('bc');
  });

  it.each([-1, 1.5, NaN, '3', undefined])('refuses a length of %o', (length) => {
    expect(() => limitReader([], length as never)).toThrow(/^length must be/);
  });
});
