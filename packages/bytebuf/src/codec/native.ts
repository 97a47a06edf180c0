type Slice = (this: Uint8Array, start: number, end: number) => string;
type Write = (this: Uint8Array, text: string, start: number, length: number) => number;

/** What Node's `Buffer` does faster than portable code. Its methods work on any `Uint8Array`. */
interface Native {
  readonly indexOf: (this: Uint8Array, needle: number | Uint8Array, from: number) => number;
  readonly utf8Slice: Slice;
  readonly latin1Slice: Slice;
  readonly utf8Write: Write;
  readonly latin1Write: Write;
  readonly byteLength: (text: string) => number;
}

function findNative(): Native | undefined {
  // Tried rather than assumed: a bundler's polyfill or another runtime may have only some of them.
  try {
    const { Buffer } = globalThis as unknown as { Buffer: Native & { prototype: Native } };
    const { byteLength } = Buffer;
    const { indexOf, utf8Slice, latin1Slice, utf8Write, latin1Write } = Buffer.prototype;
    const probe = new Uint8Array(3);
    const works =
      utf8Write.call(probe, 'é', 1, 2) === byteLength('é') &&
      latin1Write.call(probe, 'é', 0, 1) === 1 &&
      utf8Slice.call(probe, 1, 3) === latin1Slice.call(probe, 0, 1) &&
      indexOf.call(probe, probe.subarray(1), 0) === 1;
    if (!works) return undefined;
    return { indexOf, utf8Slice, latin1Slice, utf8Write, latin1Write, byteLength };
  } catch {
    return undefined;
  }
}

/** `undefined` where the runtime has no `Buffer`. */
export const native: Native | undefined = /* @__PURE__ */ findNative();
