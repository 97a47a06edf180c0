// The record layer of TLS (RFC 8446, section 5.1), and the one message that is always in the clear.
import type { ByteBuf, ReadableBuf } from '@x/bytebuf';
import { Cursor } from '@x/peek';

const FIRST_TYPE = 20;
const TYPES = [
  'change_cipher_spec',
  'alert',
  'handshake',
  'application_data',
  'heartbeat',
] as const;
/** 16 KiB of data, and the most that TLS 1.2 lets encryption add. */
const LONGEST_FRAGMENT = 16_384 + 2048;
const CLIENT_HELLO = 1;
const SERVER_NAME = 0;

export interface TlsRecord {
  readonly type: (typeof TYPES)[number];
  readonly version: number;
  readonly fragment: Uint8Array;
}

/** Reads one record, as if all of its bytes were there. What is not TLS fails at its first bytes. */
export function tlsRecord(input: ReadableBuf): TlsRecord {
  const type = TYPES[input.readUint8() - FIRST_TYPE];
  if (type === undefined) throw new SyntaxError('This is not a TLS record');
  const version = input.readUint16();
  if (version >> 8 !== 3) throw new SyntaxError(`No TLS has the version 0x${version.toString(16)}`);
  const length = input.readUint16();
  if (length > LONGEST_FRAGMENT) throw new SyntaxError(`A record of ${length} bytes is too long`);
  return { type, version, fragment: input.readView(length) };
}

export function writeRecord(buf: ByteBuf, { type, version, fragment }: TlsRecord): void {
  buf.writeUint8(FIRST_TYPE + TYPES.indexOf(type)).writeUint16(version);
  buf.writeUint16(fragment.length).writeBytes(fragment);
}

/** The host that a client's first record asks for, if that is a whole ClientHello and names one. */
export function serverName({ type, fragment }: TlsRecord): string | undefined {
  const hello = new Cursor(fragment);
  if (type !== 'handshake' || hello.remaining < 4 || hello.readUint8() !== CLIENT_HELLO)
    return undefined;
  if (hello.readUint24() > hello.remaining) return undefined;
  hello.skip(2 + 32); // The version and the random bytes.
  hello.skip(hello.readUint8()); // The session.
  hello.skip(hello.readUint16()); // The cipher suites.
  hello.skip(hello.readUint8()); // The compression methods.
  hello.next(2); // The length of the extensions, if there are any.
  while (hello.remaining > 0) {
    const id = hello.readUint16();
    const extension = new Cursor(hello.readView(hello.readUint16()));
    if (id !== SERVER_NAME) continue;
    extension.skip(2 + 1); // The length of the list, and the kind of name.
    return extension.readPrefixedString('uint16');
  }
  return undefined;
}
