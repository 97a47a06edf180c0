import { Cursor, DecodeError, pump, type TokenSink, UnexpectedEndError } from '@x/peek';
import { textOf, utf8 } from '@x/testing';
import { describe, expect, it } from 'vitest';

describe('a Cursor', () => {
  it('peeks and takes the next bytes, short at the end', () => {
    const cursor = new Cursor(utf8('abc'));
    expect([cursor.peek(2), cursor.next(2), cursor.peek(9)].map(textOf)).toEqual(['ab', 'ab', 'c']);
    expect([cursor.length, cursor.position, cursor.remaining]).toEqual([3, 2, 1]);
    expect([cursor.next(9), cursor.next(9)].map(textOf)).toEqual(['c', '']);
    expect(cursor.readByte()).toBeNull();
  });

  it('reads exactly as a view, as a copy or into an array', () => {
    const bytes = Buffer.from('abcdef');
    const cursor = new Cursor(bytes);
    const reads = [cursor.readExactly(2), cursor.readBytes(2), new Uint8Array(2)];
    cursor.readExactlyInto(reads[2]!);
    bytes.fill('-');
    expect(reads).toStrictEqual(['--', 'cd', 'ef'].map(utf8));
  });

  it('stays where it is when a read is too long or an argument is bad', () => {
    const cursor = new Cursor(utf8('abc'));
    const target = new Uint8Array(4);
    expect(() => cursor.readExactly(4)).toThrow(UnexpectedEndError);
    expect(() => cursor.readExactlyInto(target)).toThrow(UnexpectedEndError);
    expect(() => cursor.skip(4)).toThrow(UnexpectedEndError);
    expect(() => cursor.next(-1)).toThrow(RangeError);
    expect(() => cursor.rewind(NaN)).toThrow(RangeError);
    expect(() => cursor.reset('abc' as never)).toThrow(TypeError);
    expect([cursor.remaining, ...target]).toEqual([3, 0, 0, 0, 0]);
  });

  it('rewinds no further than 0', () => {
    const cursor = new Cursor(utf8('abc'));
    cursor.skip(3);
    expect([cursor.rewind(1), cursor.rewind(9), cursor.position]).toEqual([1, 2, 0]);
  });

  it('starts afresh on other bytes, or on the same', () => {
    const cursor = new Cursor();
    expect(cursor.length).toBe(0);
    cursor.reset(Uint8Array.of(9, 1, 2).subarray(1));
    cursor.track();
    expect(cursor.readUint16()).toBe(258);
    cursor.reset();
    expect([cursor.unreadByte(), cursor.readByte()]).toEqual([false, 1]);
    expect(() => cursor.stopTrack()).toThrow(/needs an earlier call of track/);
  });

  it('tracks up to where it stands, also after a rewind', () => {
    const cursor = new Cursor(utf8('abcdef'));
    cursor.skip(1);
    cursor.track();
    cursor.skip(4);
    cursor.rewind(1);
    expect(textOf(cursor.stopTrack())).toBe('bcd');
    cursor.track();
    cursor.rewind(2);
    expect(cursor.stopTrack()).toHaveLength(0);
  });
});

describe('pump', () => {
  function* tokensOf(text: string) {
    const cursor = new Cursor(utf8(text));
    while (cursor.remaining > 0) yield cursor.readString(1);
  }

  /** Is done when its brackets are balanced. */
  function brackets(seen: string[] = []): TokenSink<string> {
    let depth = 0;
    return {
      step(token) {
        seen.push(token);
        return (depth += token === '(' ? 1 : -1) === 0;
      },
    };
  }

  it('steps until both are done', () => {
    const seen: string[] = [];
    expect(pump(tokensOf('(())'), brackets(seen))).toBe(4);
    expect(seen.join('')).toBe('(())');
  });

  it('fails if the source is done first', () => {
    expect(() => pump(tokensOf('(()'), brackets())).toThrow(UnexpectedEndError);
    expect(() => pump([], brackets())).toThrow(/after 0 tokens/);
  });

  it('fails if the sink is done first, which gets no more, and closes the source', () => {
    const seen: string[] = [];
    const tokens = tokensOf('()()');
    expect(() => pump(tokens, brackets(seen))).toThrow(DecodeError);
    expect([seen.length, tokens.next().done]).toEqual([2, true]);
  });

  it('refuses a source that is not iterable, and a sink that is not synchronous', () => {
    const sink = { step: async () => true };
    expect(() => pump([1], sink as never)).toThrow(/result must be a boolean/);
    expect(() => pump(new ReadableStream(), brackets())).toThrow(/source must be.*values/);
    expect(() => pump({} as never, brackets())).toThrow(/source must be/);
    expect(() => pump([1], undefined as never)).toThrow(/sink must be/);
  });
});
