import { ByteBuf, CompositeByteBuf, DecodeError, UnexpectedEndError } from '@x/bytebuf';
import { chunkings, seededBytes } from '@x/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

// prettier-ignore
const NAMES = [
  'utf8', 'utf-8', 'latin1', 'binary', 'ascii', 'utf16le', 'utf-16le', 'ucs2', 'ucs-2',
  'hex', 'base64', 'base64url',
];

it.each(NAMES)('reads and writes %s as Buffer does', (encoding) => {
  const property = fc.property(fc.uint8Array({ maxLength: 80, size: 'max' }), (bytes) => {
    const text = Buffer.from(bytes).toString(encoding);
    expect(ByteBuf.from(bytes).readString(bytes.length, encoding)).toBe(text);
    expect(new CompositeByteBuf(chunkings.random(bytes)).toString(encoding)).toBe(text);
    const stored = [...Buffer.from(text, encoding)];
    expect([...new ByteBuf().writeString(text, encoding).view()]).toEqual(stored);
    const prefixed = new ByteBuf().writePrefixedString('uint16', text, encoding);
    expect([...prefixed.view(2)]).toEqual(stored);
    expect(prefixed.readPrefixedString('uint16', encoding)).toBe(text);
  });
  fc.assert(property, { seed: 1, examples: [[seededBytes(20_001)]] });
});

it.each([
  ['é', 'ascii', /U\+00E9 at index 0/],
  ['0g', 'hex', /U\+0067 at index 1/],
  ['abc', 'hex', /odd number/],
  ['a*==', 'base64', /not valid base64/],
])('refuses to write %j as %s', (text, encoding, message) => {
  const buf = new ByteBuf();
  expect(() => buf.writeString(text, encoding)).toThrow(message);
  expect(() => buf.writeCString(text, encoding)).toThrow(RangeError);
  expect(buf.writerIndex).toBe(0);
});

it.each(['utf32', 'constructor', 16, null])('refuses the name %j', (name) => {
  expect(() => ByteBuf.from('a\n').readLine(name)).toThrow(/encoding must be one of utf8/);
});

describe('a terminator', () => {
  it('is a whole code unit in UTF-16', () => {
    // Their bytes hold those of a zero, an LF and a CR, at odd offsets or as half a unit.
    const text = 'a\u0100\u0a41\u0100\u010d';
    const buf = new ByteBuf().writeCString(text, 'utf16le');
    buf.writeString(`${text}\n${text}\r\n${text}`, 'utf16le');
    const read = [buf.readCString('utf16le'), buf.readLine('utf16le'), buf.readLine('utf16le')];
    expect(read).toEqual([text, text, text]);
    expect(() => buf.readLine('utf16le')).toThrow(UnexpectedEndError);
    expect(() => buf.readCString('utf16le')).toThrow(UnexpectedEndError);
  });

  it('is a zero byte behind hex, which must not hold one', () => {
    expect([...new ByteBuf().writeCString('ff01', 'hex').view()]).toEqual([255, 1, 0]);
    expect(() => new ByteBuf().writeCString('ff00', 'hex')).toThrow(/NUL at index 1/);
  });

  it.each(['utf8', 'utf16le'])('of a line in %s can be chosen', (encoding) => {
    const buf = new ByteBuf().writeString('a\nb\r\r\nc\r\nd\n', encoding);
    expect(buf.readLine({ ending: 'crlf', encoding })).toBe('a\nb\r');
    expect(buf.readLine({ ending: 'lf', encoding })).toBe('c\r');
    expect(() => buf.readLine({ ending: 'crlf', encoding })).toThrow(UnexpectedEndError);
    expect(() => buf.readLine({ ending: 'cr' })).toThrow(/ending must be/);
    expect(buf.readLine({ encoding })).toBe('d');
  });
});

it.each(['uint8', 'uint32LE', 'varint'])('reads a slice whose %s counts itself', (prefix) => {
  const options = { lengthIncludesPrefix: true };
  const buf = new ByteBuf().writePrefixed(prefix, (body) => body.writeZeros(127), options);
  expect(buf.writeZeros(4).readPrefixedSlice(prefix, options).readableBytes).toBe(127);
  expect(() => buf.readPrefixedSlice(prefix, options)).toThrow(DecodeError);
  expect(buf.readableBytes).toBe(4);
});
