/** A byte order mark, and the encoding that it stands for. */
export interface Bom {
  readonly encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';
  readonly bytes: Uint8Array;
}

/** In the order to try them, as that of UTF-32LE starts with that of UTF-16LE. */
export const BOMS: readonly Bom[] = [
  { encoding: 'utf-8', bytes: /* @__PURE__ */ Uint8Array.of(0xef, 0xbb, 0xbf) },
  { encoding: 'utf-32le', bytes: /* @__PURE__ */ Uint8Array.of(0xff, 0xfe, 0, 0) },
  { encoding: 'utf-32be', bytes: /* @__PURE__ */ Uint8Array.of(0, 0, 0xfe, 0xff) },
  { encoding: 'utf-16le', bytes: /* @__PURE__ */ Uint8Array.of(0xff, 0xfe) },
  { encoding: 'utf-16be', bytes: /* @__PURE__ */ Uint8Array.of(0xfe, 0xff) },
];
