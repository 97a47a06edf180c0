import type { Bytes } from './contract.ts';

/** A plain `Uint8Array` over the same memory. Shared memory, which can change, is copied. */
export function plainBytes(view: ArrayBufferView): Bytes {
  const { buffer } = view;
  const shared = typeof SharedArrayBuffer === 'function' && buffer instanceof SharedArrayBuffer;
  if (!shared && view.constructor === Uint8Array) return view as Bytes;
  const bytes = new Uint8Array(buffer as ArrayBuffer, view.byteOffset, view.byteLength);
  return shared ? bytes.slice() : bytes;
}

/** The total length of `chunks`. */
export function totalLength(chunks: readonly Uint8Array[]): number {
  let length = 0;
  for (const chunk of chunks) length += chunk.length;
  return length;
}

/** Copies `chunks` into one new array. */
export function concatBytes(chunks: readonly Uint8Array[]): Bytes {
  const joined = new Uint8Array(totalLength(chunks));
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}

const encoder = /* @__PURE__ */ new TextEncoder();

/** `text` as UTF-8. */
export function encodeText(text: string): Bytes {
  return encoder.encode(text);
}
