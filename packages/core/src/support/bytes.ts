import type { Bytes } from '../contract.ts';

/** A plain `Uint8Array` over the same memory. Shared memory, which can change, is copied. */
export function plainBytes(view: ArrayBufferView): Bytes {
  const { buffer } = view;
  const shared = typeof SharedArrayBuffer === 'function' && buffer instanceof SharedArrayBuffer;
  if (!shared && view.constructor === Uint8Array) return view as Bytes;
  const bytes = new Uint8Array(buffer as ArrayBuffer, view.byteOffset, view.byteLength);
  return shared ? bytes.slice() : bytes;
}

/** `bytes` as a `Buffer`, uncopied, where the runtime has those. Node's streams expect one. */
export function asBuffer(bytes: Bytes): Bytes {
  if (typeof Buffer !== 'function') return bytes;
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** `bytes` for a sink that may transfer their buffer: a copy, if that holds other bytes too. */
export function standalone(bytes: Bytes): Bytes {
  return bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice();
}

/** For bytes that look empty, or shorter than they were, as their buffer has gone. */
export function detachedError(name: string): TypeError {
  const how = 'as by a transfer or the growth of a WebAssembly memory';
  return new TypeError(`${name} has lost its memory, which was detached, ${how}`);
}

/** Returns `view`, unless it only looks empty because its memory has gone. */
export function checkAttached<View extends ArrayBufferView>(name: string, view: View): View {
  try {
    // Methods refuse such a view, where its getters give 0.
    if (view.byteLength === 0) (view as { at?(index: number): unknown }).at?.(0);
    return view;
  } catch {
    throw detachedError(name);
  }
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

/** Of the UTF-8 character that begins before `end` and is not whole there: the bytes on each side. */
export function unfinishedCharacter(
  bytes: Uint8Array,
  end: number,
): { has: number; lacks: number } {
  let has = 1;
  while (has < 3 && (bytes[end - has]! & 0xc0) === 0x80) has++;
  // The leading ones of a character's first byte give its length.
  const length = Math.clz32(~bytes[end - has]! << 24);
  return length > has && length <= 4 ? { has, lacks: length - has } : { has: 0, lacks: 0 };
}

/**
 * Where to cut `bytes` at `end`: there, or up to three bytes earlier if that would split a UTF-8
 * character. Some sinks decode each write by itself. Bytes that are no text lose nothing by it.
 */
export function characterBoundary(bytes: Uint8Array, end: number): number {
  return (bytes[end]! & 0xc0) === 0x80 ? end - unfinishedCharacter(bytes, end).has : end;
}

const encoder = /* @__PURE__ */ new TextEncoder();

/** `text` as UTF-8. */
export function encodeText(text: string): Bytes {
  return encoder.encode(text);
}
