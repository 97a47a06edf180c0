import { UnexpectedEndError } from '@x/bytebuf';
import { seededBytes, seededRandom, utf8 } from '@x/testing';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { hex, kinds, stateOf } from './support/kinds.ts';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const random = seededRandom(5);

function randomText(length: number, alphabet: readonly string[]): string {
  return Array.from({ length }, () => alphabet[Math.floor(random() * alphabet.length)]).join('');
}

/** On both sides of each length at which another way of coding takes over. */
const LENGTHS = [...Array.from({ length: 36 }, (_, i) => i), 127, 128, 5000];
const texts = LENGTHS.flatMap((length) => [
  randomText(length, ['a', 'b', 'Z', '\x7f', '\x01']),
  `${'a'.repeat(length)}\x80`,
  randomText(length, ['a', 'é', '€', '😀', '\ufeff', '\ud800', '\udc00']),
]);

afterEach(() => void vi.unstubAllGlobals());

describe.each(['with', 'without'])('text and search %s Buffer', (runtime) => {
  async function load() {
    vi.resetModules();
    if (runtime === 'without')
      vi.stubGlobal(
        'Buffer',
        class extends Buffer {
          static override byteLength = undefined as never;
        },
      );
    const { ByteBuf } = await import('@x/bytebuf');
    const { native } = await import('../src/codec/native.ts');
    vi.unstubAllGlobals();
    expect(native === undefined).toBe(runtime === 'without');
    return ByteBuf;
  }

  it('code UTF-8 as TextEncoder and TextDecoder do', async () => {
    const ByteBuf = await load();
    for (const text of texts) {
      const bytes = utf8(text);
      for (const capacity of [0, 20_000]) {
        const buf = new ByteBuf(capacity).writeString(text);
        expect(buf.equals(bytes)).toBe(true);
        expect(buf.readString(bytes.length)).toBe(decoder.decode(bytes));
        expect(buf.writePrefixedString('varint', text).readPrefixedString('varint')).toBe(
          decoder.decode(bytes),
        );
      }
    }
    for (const length of LENGTHS) {
      const invalid = seededBytes(length, length);
      expect(ByteBuf.wrap(invalid).toString()).toBe(decoder.decode(invalid));
    }
  });

  it('notice a byte that is not ASCII anywhere in a short string', async () => {
    const ByteBuf = await load();
    for (let length = 1; length <= 26; length++) {
      const letters = Uint8Array.from({ length }, (_, i) => 0x61 + i);
      for (const bytes of [letters, ...Array.from(letters, (_, at) => letters.with(at, 0xe9))]) {
        expect(ByteBuf.wrap(bytes).readString(length)).toBe(decoder.decode(bytes));
      }
    }
  });

  it('code latin1 as Buffer does', async () => {
    const ByteBuf = await load();
    for (const length of LENGTHS) {
      const bytes = seededBytes(length, length);
      const text = Buffer.from(bytes).toString('latin1');
      expect(ByteBuf.wrap(bytes).readString(length, 'latin1')).toBe(text);
      expect(new ByteBuf().writeString(text, 'latin1').equals(bytes)).toBe(true);
    }
  });

  it('find what Buffer finds, and nothing past the writer index', async () => {
    const ByteBuf = await load();
    for (const length of LENGTHS) {
      const text = randomText(length, ['a', 'a', 'a', 'b']);
      const buf = ByteBuf.from(`${text}bbbc`).truncate(length);
      for (const needle of ['', 'b', 'c', 'ab', 'bbb', 'aabab']) {
        expect(buf.indexOf(needle, length >> 1)).toBe(text.indexOf(needle, length >> 1));
      }
      expect(buf.indexOf(0x62)).toBe(text.indexOf('b'));
    }
  });
});

describe.each(Object.entries(kinds))('text in a %s buffer', (_, make) => {
  it('writes é zero-terminated as C3 A9 00, and reads it back', () => {
    expect(make(hex('')).writeCString('é').toBytes()).toEqual(hex('c3 a9 00'));
    expect(make(hex('')).writeCString('é', 'latin1').toBytes()).toEqual(hex('e9 00'));
    const buf = make(hex('c3 a9 00 00 e9 00'));
    expect([buf.readCString(), buf.readCString(), buf.readCString('latin1')]).toEqual([
      'é',
      '',
      'é',
    ]);
    expect(buf.readableBytes).toBe(0);
  });

  it('refuses text that would not read back, and changes nothing', () => {
    const buf = make(utf8('ab\0'));
    const before = stateOf(buf);
    expect(() => buf.writeCString('a\0b')).toThrow('NUL at index 1');
    expect(() => buf.writeString('a€', 'latin1')).toThrow('U+20AC at index 1');
    expect(() => buf.writeString(5 as never)).toThrow('text must be a string');
    expect(() => buf.writeString('a', 'utf32' as never)).toThrow('encoding must be');
    expect(() => buf.readString(1, 'utf32' as never)).toThrow('encoding must be');
    expect(() => buf.readCString('utf32' as never)).toThrow('encoding must be');
    for (const codePoint of [-1, 0xd800, 0xdfff, 0x110000, 0.5]) {
      expect(() => buf.writeCodePoint(codePoint)).toThrow(RangeError);
    }
    expect(stateOf(buf)).toEqual(before);
  });

  it('reads, unreads and writes code points of every size', () => {
    const text = 'aé€😀';
    const buf = make(utf8(text));
    const copy = make(hex(''));
    for (const character of text) {
      const start = buf.readerIndex;
      expect(buf.readCodePoint()).toBe(character.codePointAt(0));
      expect([buf.unreadCodePoint(), buf.unreadCodePoint(), buf.readerIndex]).toEqual([
        true,
        false,
        start,
      ]);
      copy.writeCodePoint(buf.readCodePoint());
    }
    expect(copy.toString()).toBe(text);
  });

  it('has no code point to unread at first, or after any other read or a compaction', () => {
    const buf = make(utf8('€a€'));
    expect([buf.unreadCodePoint(), buf.unreadByte()]).toEqual([false, false]);
    buf.readCodePoint();
    buf.readUint8();
    expect(buf.unreadCodePoint()).toBe(false);
    buf.readCodePoint();
    expect([buf.compact().unreadCodePoint(), buf.unreadByte()]).toEqual([false, false]);
  });

  it('gives U+FFFD for invalid bytes, and waits for the rest of a cut code point', () => {
    const buf = make(hex('ff e2 82 41 e2 82'));
    expect([buf.readCodePoint(), buf.readCodePoint(), buf.readCodePoint()]).toEqual([
      0xfffd, 0xfffd, 0x41,
    ]);
    expect(() => buf.readCodePoint()).toThrow(UnexpectedEndError);
    expect(buf.writeUint8(0xac).readCodePoint()).toBe(0x20ac);
  });
});
