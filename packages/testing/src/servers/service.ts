import type { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { digestOf, seededBytes } from '../bytes.ts';

/** What a client asks of the one service that every kind of server offers. */
export interface Ask {
  upload?: Uint8Array;
  /** The length of the answer's body, which is `seededBytes(download)`. */
  download?: number;
  /** Milliseconds that the handler works before it answers. */
  delay?: number;
}

export interface Answer {
  /** As the handler saw it. */
  remoteAddress: string | undefined;
  /** `digestOf` the upload as it arrived. */
  uploaded: string;
  body: Uint8Array;
}

function pack(head: object, body: Uint8Array): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), body]);
}

function unpack<Head>(message: Buffer): [Head, Buffer] {
  const end = message.indexOf('\n');
  return [JSON.parse(message.toString('utf8', 0, end)) as Head, message.subarray(end + 1)];
}

export function encodeAsk({ upload = new Uint8Array(0), ...head }: Ask): Buffer {
  return pack(head, upload);
}

export function decodeAnswer(message: Buffer): Answer {
  const [head, body] = unpack<Answer>(message);
  return { ...head, body };
}

export async function serve(message: Buffer, socket: { remoteAddress?: unknown }): Promise<Buffer> {
  const [{ download = 0, delay }, upload] = unpack<Ask>(message);
  const { remoteAddress } = socket;
  if (delay) await setTimeout(delay);
  return pack({ remoteAddress, uploaded: digestOf(upload) }, seededBytes(download));
}

/** The service as a request listener, for HTTP/1 and HTTP/2. */
export function onRequest(
  request: Readable & { socket: Socket },
  response: { end(body: Buffer): unknown; destroy(): unknown },
): void {
  buffer(request)
    .then(async (message) => response.end(await serve(message, request.socket)))
    .catch(() => response.destroy());
}
