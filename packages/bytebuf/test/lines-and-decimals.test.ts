import { DecodeError, UnexpectedEndError } from '@x/bytebuf';
import { utf8 } from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hex, kinds, stateOf, thrownBy } from './support/kinds.ts';

describe.each(Object.entries(kinds))('a %s buffer', (_, make) => {
  const of = (text: string) => make(utf8(text));

  it('reads lines up to LF or CRLF, of any length', () => {
    const lines = ['', 'a\rb', 'é😀', ...[46, 47, 48, 49, 300].map((length) => 'x'.repeat(length))];
    for (const end of ['\n', '\r\n']) {
      const buf = of(lines.map((line) => line + end).join(''));
      expect([lines.map(() => buf.readLine()), buf.readableBytes]).toEqual([lines, 0]);
    }
    expect(make(hex('e9 0d 0d 0a')).readLine('latin1')).toBe('é\r');
  });

  it('takes no CR that was consumed before for part of a line end', () => {
    const buf = of('\r\nx');
    buf.skip(1);
    expect([buf.readLine(), buf.toString()]).toEqual(['', 'x']);
  });

  it('reads any safe decimal, and leaves what follows', () => {
    const numbers = fc.oneof(fc.maxSafeInteger(), fc.integer(), fc.nat(2e9), fc.nat(99));
    const property = fc.property(
      numbers,
      fc.constantFrom('', '\r\n', '/', ':', '-1', '.5'),
      (value, rest) => {
        const buf = of(`${value}${rest}`);
        expect([buf.readDecimal(), buf.toString()]).toEqual([value, rest]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
    expect([of('-0 ').readDecimal(), of(`${'0'.repeat(30)}7 `).readDecimal()]).toEqual([0, 7]);
  });

  it.each([
    ['readLine', '', UnexpectedEndError],
    ['readLine', 'abc\r', UnexpectedEndError],
    ['readDecimal', '', UnexpectedEndError],
    ['readDecimal', '-', UnexpectedEndError],
    ['readDecimal', '+1', DecodeError],
    ['readDecimal', '-x', DecodeError],
    ['readDecimal', '9007199254740992 ', RangeError],
    ['readDecimal', '-9007199254740992 ', RangeError],
  ])('refuses %s of %j, and consumes nothing', (method, text, Class) => {
    const buf = of(text);
    const before = stateOf(buf);
    expect(thrownBy(() => buf[method]())).toBeInstanceOf(Class);
    expect(stateOf(buf)).toEqual(before);
  });

  it('looks ahead without consuming, also when that throws', () => {
    const buf = of('12\nabc');
    const both = buf.lookAhead((ahead) => [
      ahead.readLine(),
      ahead.lookAhead((further) => further.readUint8()),
    ]);
    expect(both).toEqual(['12', 0x61]);
    expect(() => buf.lookAhead((ahead) => ahead.readLine() + ahead.readLine())).toThrow(
      UnexpectedEndError,
    );
    expect(() => buf.lookAhead(1)).toThrow(/read must be a function/);
    expect(buf.readString(6)).toBe('12\nabc');
  });
});
