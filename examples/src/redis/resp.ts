// RESP2, the protocol of Redis.
import type { ByteBuf, ReadableBuf } from '@x/bytebuf';

/** The server refused one command. The connection is still good. */
export class ReplyError extends Error {}

export type Reply = string | number | bigint | null | ReplyError | Reply[];

const DEEPEST = 64;

/** Reads one reply, as if all of its bytes were there. Strings are taken for UTF-8. */
export function reply(input: ReadableBuf, depth = 0): Reply {
  const type = String.fromCharCode(input.readUint8());
  if (type === '+') return input.readLine();
  if (type === '-') return new ReplyError(input.readLine());
  if (type === ':') return integer(input.readLine());
  if (type !== '$' && type !== '*') throw new SyntaxError(`No reply starts with '${type}'`);

  const count = input.readDecimal();
  lineEnd(input);
  if (count < 0) return null;
  if (type === '$') {
    const text = input.readString(count);
    lineEnd(input);
    return text;
  }
  if (depth === DEEPEST) throw new SyntaxError(`Arrays are nested more than ${DEEPEST} deep`);
  const items: Reply[] = [];
  while (items.length < count) items.push(reply(input, depth + 1));
  return items;
}

/** Redis counts in 64 bits, which is more than a number holds. */
function integer(digits: string): number | bigint {
  if (!/^-?\d{1,19}$/.test(digits)) throw new SyntaxError('An integer reply is not an integer');
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
}

function lineEnd(input: ReadableBuf): void {
  if (input.readUint16() !== 0x0d0a) throw new SyntaxError('A reply lacks its CRLF');
}

export function writeCommand(buf: ByteBuf, words: readonly string[]): void {
  // Redis would not answer it, and each later command would get the reply to the next.
  if (words.length === 0) throw new RangeError('A command needs a name');
  buf.writeString(`*${words.length}\r\n`);
  for (const word of words) buf.writeString(`$${Buffer.byteLength(word)}\r\n${word}\r\n`);
}
