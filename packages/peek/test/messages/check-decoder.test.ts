import { Cursor, DecodeError, LimitError, UnexpectedEndError } from '@x/peek';
import { checkDecoder } from '@x/peek/testing';
import { utf8 } from '@x/testing';
import { describe, expect, it } from 'vitest';

const line = (input) => input.readLine();

it('gives the messages of a sound decoder', async () => {
  expect(await checkDecoder(line, utf8('one\r\n\ntwo\n'))).toEqual(['one', '', 'two']);
  expect(await checkDecoder((input) => input.readUint8() || null, Buffer.of(0, 1))).toEqual([
    null,
    1,
  ]);
  expect(await checkDecoder(line, utf8(''))).toEqual([]);
});

it('accepts one that looks past the end of its message', async () => {
  const folded = (input) => {
    let text = input.readLine();
    while (text && input.lookAhead((ahead) => ahead.readUint8()) === 0x20) text += input.readLine();
    return text;
  };
  expect(await checkDecoder(folded, utf8('a\n b\nc\n\n'))).toEqual(['a b', 'c', '']);
});

describe('names the smallest case', () => {
  it('of a decoder that goes by what has come so far', async () => {
    const optional = (input) => [
      input.readUint8(),
      input.readableBytes > 0 ? input.readUint8() : 0,
    ];
    await expect(checkDecoder(optional, Buffer.of(1, 2, 3, 4))).rejects.toThrow(
      'With the 4 bytes split at offset 1, message 1, at offset 0, is [1, 0], and not [1, 2]',
    );
  });

  it('of one that keeps a count', async () => {
    let count = 0;
    const numbered = (input) => [count++, input.readLine()];
    await expect(checkDecoder(numbered, utf8('a\n'))).rejects.toThrow('decoded a second time');
  });

  it('of one whose side effect shows only after two short runs', async () => {
    const parts = [];
    const leaky = (input) => {
      parts.push(input.readUint8());
      input.readLine();
      return parts.splice(0).length > 2;
    };
    await expect(checkDecoder(leaky, utf8('abcdefgh\n'))).rejects.toThrow(
      /split at offsets \d, \d, message 1, at offset 0, is true, and not false/,
    );
  });

  it('of one that takes a part for the whole', async () => {
    await expect(checkDecoder((input) => input.readUpTo(2), utf8('abcd'))).rejects.toThrow(
      'cut off at offset 1, message 1, at offset 0, is Uint8Array [97], and not Uint8Array [97, 98]',
    );
  });

  it('of one that gives the same, from other bytes', async () => {
    const padded = (input) => [input.readUint8(), input.skip(Math.min(input.readableBytes, 1))];
    await expect(checkDecoder(padded, utf8('ab'))).rejects.toThrow(
      'ends at offset 1, and not at 2',
    );
  });

  it('that it finds in a long input, the same each time and in few words', async () => {
    const bytes = utf8(`${'x'.repeat(300_000)}\n`);
    const greedy = (input) => input.readString(input.readableBytes);
    const check = () => checkDecoder(greedy, bytes).catch(({ message }) => message);
    const message = await check();
    expect(message).toMatch(/split at offset 1, .* is "x", and not "x{50,70}…$/);
    expect(await check()).toBe(message);
  });
});

it.each(
  Object.entries({
    Map: (value) => new Map([['key', value]]),
    Set: (value) => new Set([value]),
    Date: (value) => new Date(value),
    Error: (value) => new Error(`${value}`),
    bigint: BigInt,
    DataView: (value) => new DataView(Uint8Array.of(value).buffer),
    ArrayBuffer: (value) => Uint8Array.of(value).buffer,
    Cursor: (value) => new Cursor(Uint8Array.of(value)),
    cycle(value) {
      const node = Object.assign(Object.create(null), { value });
      return Object.assign(node, { node });
    },
  }),
)('sees into a %s', async (_name, wrap) => {
  expect(await checkDecoder((input) => wrap(input.readUint8()), utf8('ab'))).toHaveLength(2);
  const unsound = (input) => [wrap(input.readableBytes), input.skip(1)];
  await expect(checkDecoder(unsound, utf8('ab'))).rejects.toThrow('split at offset 1, message 1');
});

it('rejects with the error of bad input, if that is always the same', async () => {
  await expect(checkDecoder((input) => input.readDecimal(), utf8('x12'))).rejects.toThrow(
    DecodeError,
  );
  await expect(checkDecoder(line, utf8('a\nbc'))).rejects.toThrow(UnexpectedEndError);
  await expect(checkDecoder(line, utf8('long\n'), { maxMessageLength: 3 })).rejects.toThrow(
    LimitError,
  );
});

it('names a bad argument', async () => {
  await expect(checkDecoder(line, 'text')).rejects.toThrow(/bytes must be/);
  await expect(checkDecoder(null, utf8('a'))).rejects.toThrow(/decode must be/);
});

it.each(
  Object.entries({
    URLSearchParams: (text) => new URLSearchParams({ text }),
    Blob: (text) => new Blob([text]),
    "File's name": (text) => new File([], text),
    FormData(text) {
      const form = new FormData();
      form.append('file', new Blob([text]));
      return form;
    },
    RegExp: (text) => new RegExp(text),
    "array's own property": (text) => Object.assign([], { text }),
    "error's cause": (cause) => new Error('x', { cause }),
    "AggregateError's errors": (text) => new AggregateError([text]),
  }),
)('compares a %s', async (_name, wrap) => {
  let seen = '';
  const leaky = (input) => {
    seen += input.readString(1);
    seen += input.readString(1);
    const message = wrap(seen.slice(0, 2));
    seen = '';
    return message;
  };
  await expect(checkDecoder(leaky, utf8('ab'))).rejects.toThrow('split at offset 1');
  expect(await checkDecoder((input) => wrap(input.readString(2)), utf8('ab'))).toHaveLength(1);
});

it('takes a message of any depth', async () => {
  const list = (input) => {
    let head = null;
    for (let count = input.readUint16(); count > 0; count--) head = { next: head };
    return head;
  };
  expect((await checkDecoder(list, Buffer.of(0x40, 0))).length).toBe(1);
});

it('looks once at an object that a message holds many times', async () => {
  let looks = 0;
  const tree = (input) => {
    let node = { toJSON: () => void looks++ };
    for (let count = input.readUint8(); count > 0; count--) node = [node, node];
    return node;
  };
  await checkDecoder(tree, Buffer.of(10));
  expect(looks).toBeLessThan(10);
});

it('takes the ending of lines', async () => {
  expect(await checkDecoder(line, utf8('a\nb\r\n'), { ending: 'crlf' })).toEqual(['a\nb']);
});
