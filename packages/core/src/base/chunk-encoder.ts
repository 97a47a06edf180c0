import type { Bytes } from '../contract.ts';
import { checkAttached, concatBytes, encodeText, plainBytes } from '../support/bytes.ts';
import { wrongType } from '../support/check.ts';

/** Whether `value` is an `ArrayBuffer`, from any realm. */
export function isArrayBuffer(value: unknown): value is ArrayBuffer {
  return Object.prototype.toString.call(value) === '[object ArrayBuffer]';
}

/** The sources of `node:stream/iter` give arrays of chunks. */
function isBatch(value: unknown): value is Uint8Array[] {
  return Array.isArray(value) && value.every((each) => ArrayBuffer.isView(each));
}

function joinBatch(batch: Uint8Array[]): Bytes {
  const chunks = batch.map((chunk) => plainBytes(checkAttached('A chunk', chunk)));
  return chunks.length === 1 ? chunks[0]! : concatBytes(chunks);
}

/** Turns one stream's chunks into bytes, joining a surrogate pair that two strings split. */
export class ChunkEncoder {
  #highSurrogate = '';

  /** The result may be empty. */
  encode(chunk: unknown): Bytes {
    if (typeof chunk === 'string') {
      const text = this.#highSurrogate + chunk;
      const split = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
      this.#highSurrogate = split ? text.slice(-1) : '';
      return encodeText(split ? text.slice(0, -1) : text);
    }
    let bytes: Bytes;
    if (ArrayBuffer.isView(chunk)) bytes = plainBytes(checkAttached('A chunk', chunk));
    else if (isArrayBuffer(chunk)) bytes = new Uint8Array(chunk);
    else if (isBatch(chunk)) bytes = joinBatch(chunk);
    else throw wrongType('Each chunk', 'bytes or a string', chunk);
    const pending = bytes.length > 0 ? this.end() : null;
    return pending ? concatBytes([pending, bytes]) : bytes;
  }

  /** What is still held: U+FFFD for half a pair, else `null`. */
  end(): Bytes | null {
    if (this.#highSurrogate === '') return null;
    const bytes = encodeText(this.#highSurrogate);
    this.#highSurrogate = '';
    return bytes;
  }
}
