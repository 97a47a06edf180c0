// Numbers by shifts, as a DataView costs more to make than a small message does to parse.
// The callers have checked the bounds.

/** Where bits become floats and bigints, and the other way round. */
const scratch: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

const doubleMemory = /* @__PURE__ */ new ArrayBuffer(8);
const double = /* @__PURE__ */ new Float64Array(doubleMemory);
const doubleBytes = /* @__PURE__ */ new Uint8Array(doubleMemory);
const HOST_IS_LITTLE_ENDIAN = /* @__PURE__ */ isHostLittleEndian();

function isHostLittleEndian(): boolean {
  return new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
}

export function loadUint16(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 8) | bytes[at + 1]!;
}

export function loadUint16LE(bytes: Uint8Array, at: number): number {
  return bytes[at]! | (bytes[at + 1]! << 8);
}

export function loadUint24(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 16) | (bytes[at + 1]! << 8) | bytes[at + 2]!;
}

export function loadUint24LE(bytes: Uint8Array, at: number): number {
  return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16);
}

export function loadInt32(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
}

export function loadInt32LE(bytes: Uint8Array, at: number): number {
  return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
}

/** Leaves 32 bits in the scratch view, big-endian. */
export function load32(bytes: Uint8Array, at: number): DataView {
  scratch.setInt32(0, loadInt32(bytes, at));
  return scratch;
}

export function load32LE(bytes: Uint8Array, at: number): DataView {
  scratch.setInt32(0, loadInt32LE(bytes, at));
  return scratch;
}

/** Leaves 64 bits in the scratch view, big-endian. */
export function load64(bytes: Uint8Array, at: number): DataView {
  scratch.setInt32(4, loadInt32(bytes, at + 4));
  return load32(bytes, at);
}

export function load64LE(bytes: Uint8Array, at: number): DataView {
  scratch.setInt32(4, loadInt32LE(bytes, at));
  return load32LE(bytes, at + 4);
}

/** Through typed arrays: the scratch view makes a small message measurably slower to decode. */
export function loadFloat64(bytes: Uint8Array, at: number, littleEndian: boolean): number {
  const flip = littleEndian === HOST_IS_LITTLE_ENDIAN ? 0 : 7;
  for (let i = 0; i < 8; i++) doubleBytes[i ^ flip] = bytes[at + i]!;
  return double[0]!;
}

/** The 64 bits of `view` as a number, which is exact if it is a safe integer. */
export function toUint64(view: DataView): number {
  return view.getUint32(0) * 2 ** 32 + view.getUint32(4);
}

export function toInt64(view: DataView): number {
  return view.getInt32(0) * 2 ** 32 + view.getUint32(4);
}

export function bitsOfFloat32(value: number): number {
  scratch.setFloat32(0, value);
  return scratch.getInt32(0);
}

/** Leaves `value` in the scratch view, big-endian. */
export function bitsOfFloat64(value: number): DataView {
  scratch.setFloat64(0, value);
  return scratch;
}

export function bitsOfBig(value: bigint): DataView {
  scratch.setBigUint64(0, value);
  return scratch;
}
