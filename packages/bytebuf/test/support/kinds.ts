import { ByteBuf, type ByteBufOptions, CompositeByteBuf } from '@x/bytebuf';
import { chunkings, joined } from '@x/testing';

/** Makes a buffer whose readable bytes are a copy of `bytes`. */
export type MakeBuf = (bytes: Uint8Array, options?: ByteBufOptions) => ByteBuf;

const FOREIGN = new Uint8Array(9).fill(0xee);

/** Every kind of buffer that this package makes. */
export const kinds: Record<string, MakeBuf> = {
  plain: (bytes, options) => new ByteBuf(undefined, options).writeBytes(bytes),
  wrapped: (bytes, options) => ByteBuf.wrap(Buffer.from(bytes), options),
  sliced: (bytes, options) => {
    const parent = ByteBuf.from(joined([FOREIGN, bytes, FOREIGN]));
    const view = parent.view(FOREIGN.length, FOREIGN.length + bytes.length);
    return options
      ? ByteBuf.wrap(view, options).slice()
      : parent.slice(FOREIGN.length, FOREIGN.length + bytes.length);
  },
  composite: (bytes, options) => new CompositeByteBuf(chunkings['with empty'](bytes), options),
  'composite of single bytes': (bytes, options) =>
    new CompositeByteBuf(chunkings['one byte'](bytes), options),
};

export const hex = (digits: string): Uint8Array =>
  new Uint8Array(Buffer.from(digits.replaceAll(' ', ''), 'hex'));

/** All that a call which throws must leave as it was. */
export function stateOf(buf: ByteBuf): unknown {
  return [buf.readerIndex, buf.writerIndex, Buffer.from(buf.toBytes(0)).toString('hex')];
}

export function thrownBy(call: () => unknown): unknown {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error(`Did not throw: ${String(call)}`);
}
