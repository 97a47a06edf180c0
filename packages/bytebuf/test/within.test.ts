import { ByteBuf, CompositeByteBuf } from '@x/bytebuf';
import { utf8 } from '@x/testing';
import { describe, expect, it } from 'vitest';

describe.each([
  ['ByteBuf', ByteBuf, () => ByteBuf.from('abcdef')],
  ['CompositeByteBuf', CompositeByteBuf, () => new CompositeByteBuf([utf8('abc'), utf8('def')])],
])('a %s', (_name, Base, open) => {
  it.each(['within', 'at'])('refuses a read that is not synchronous in %s', async (method) => {
    const buf = open();
    const late = async (body) => {
      await Promise.resolve();
      return body.readString(2);
    };
    const promising = (body) => Promise.reject(new Error(body.readString(2)));
    for (const read of [late, promising]) {
      expect(() => buf[method](2, read)).toThrow(/read must be synchronous/);
    }
    await Promise.resolve();
    expect(buf.readString(6)).toBe('abcdef');
  });

  it('searches no further than the end of a within', () => {
    const buf = open();
    const found = buf.within(4, () => ['cd', 'de', 'e'].map((needle) => buf.indexOf(needle)));
    expect(found).toEqual([2, -1, -1]);
  });

  it('leaves a subclass its own fields', () => {
    class Nested extends Base {
      depth = 1;
      hidden = 2;
      behindInner = 3;
      malformed = false;
      shortage = 0;
    }
    const buf = new Nested().writeString('{'.repeat(100));
    expect(buf.within(100, (body) => body.readString(100))).toHaveLength(100);
    expect(() => buf.readUint8()).toThrow(/needs 1 byte/);
    expect(() => buf.within(0, (body) => body.readUint8())).toThrow(/within/);
  });
});
