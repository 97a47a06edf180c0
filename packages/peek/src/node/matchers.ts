import { METHODS } from 'node:http';
import { checkBytes } from '@x/core/internal';
import type { PeekReader } from '../readers/peek-reader.ts';

/**
 * Says whether a client speaks a protocol. `reader` starts at the client's first byte, and takes
 * nothing from the connection. Ask for no more bytes than it takes to say no, as a client of
 * another protocol may be waiting for an answer. `UnexpectedEndError`, `LimitError` and
 * `DecodeError` count as no.
 */
export type Matcher = (reader: PeekReader) => boolean | PromiseLike<boolean>;

/** Matches clients that start with `prefix`. A string is taken as UTF-8. */
export function matchPrefix(prefix: string | Uint8Array): Matcher {
  if (typeof prefix !== 'string') checkBytes('prefix', prefix);
  if (prefix.length === 0) throw new RangeError('prefix must not be empty');
  const bytes =
    typeof prefix === 'string' ? new TextEncoder().encode(prefix) : new Uint8Array(prefix);
  return (reader) => reader.startsWith(bytes);
}

/** Matches a handshake record of any version of TLS, whatever it goes on to carry. */
export function matchTls(reader: PeekReader): Promise<boolean> {
  return reader.startsWith(Uint8Array.of(0x16, 0x03));
}

/** Matches the preface of HTTP/2 in the clear ("prior knowledge"), as gRPC clients send it. */
export function matchHttp2(reader: PeekReader): Promise<boolean> {
  return reader.startsWith('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n');
}

/** A request line this long is taken for HTTP, so that it is the server that refuses it. */
const LONG_REQUEST_LINE = 8192;

/**
 * Matches an HTTP/1.0 or 1.1 request line with a method that Node knows, so WebSocket handshakes
 * too. It reads up to the version, as RTSP, SIP and Redis have methods of the same names.
 */
export async function matchHttp1(reader: PeekReader): Promise<boolean> {
  let head = '';
  while (head.length < LONG_REQUEST_LINE) {
    const chunk = await reader.read({ max: LONG_REQUEST_LINE - head.length });
    if (chunk === null) return false;
    head += Buffer.from(chunk).toString('latin1');
    const verdict = judgeRequestLine(head);
    if (verdict !== undefined) return verdict;
  }
  return head.includes(' ');
}

/** `undefined` while `head` could still go either way. */
function judgeRequestLine(head: string): boolean | undefined {
  // Servers ignore empty lines ahead of a request.
  const [method = '', target, version] = head.replace(/^[\r\n]+/, '').split(/ +/, 3);
  if (target === undefined) {
    return METHODS.some((known) => known.startsWith(method)) ? undefined : false;
  }
  if (!METHODS.includes(method) || /[\r\n]/.test(target)) return false;
  if (version?.startsWith('HTTP/1.')) return true;
  return 'HTTP/1.'.startsWith(version ?? '') ? undefined : false;
}
