/** The methods of Node's `Buffer` that beat portable code. They work on any `Uint8Array`. */
interface NativeMethods {
  indexOf(this: Uint8Array, needle: number | Uint8Array, from: number): number;
  utf8Slice(this: Uint8Array, start: number, end: number): string;
  latin1Slice(this: Uint8Array, start: number, end: number): string;
  utf8Write(this: Uint8Array, text: string, start: number, length: number): number;
}

function findNative(): NativeMethods | undefined {
  // Tried rather than assumed: a bundler's polyfill or another runtime may have only some of them.
  try {
    const { Buffer } = globalThis as unknown as { Buffer: { prototype: NativeMethods } };
    const methods = Buffer.prototype;
    const probe = new Uint8Array(3);
    const works =
      methods.utf8Write.call(probe, 'é', 1, 2) === 2 &&
      methods.utf8Slice.call(probe, 1, 3) === 'é' &&
      methods.latin1Slice.call(probe, 1, 2) === 'Ã' &&
      methods.indexOf.call(probe, probe.subarray(1), 0) === 1;
    return works ? methods : undefined;
  } catch {
    return undefined;
  }
}

/** `undefined` where the runtime has no `Buffer`. */
export const native: NativeMethods | undefined = /* @__PURE__ */ findNative();
