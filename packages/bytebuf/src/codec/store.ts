// The counterparts of load.ts. The callers have checked the bounds and the value.
import { scratch } from './load.ts';

export function store16(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >> 8;
  bytes[at + 1] = value;
}

export function store16LE(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
}

export function store24(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >> 16;
  store16(bytes, at + 1, value);
}

export function store24LE(bytes: Uint8Array, at: number, value: number): void {
  store16LE(bytes, at, value);
  bytes[at + 2] = value >> 16;
}

export function store32(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value >> 24;
  bytes[at + 1] = value >> 16;
  bytes[at + 2] = value >> 8;
  bytes[at + 3] = value;
}

export function store32LE(bytes: Uint8Array, at: number, value: number): void {
  bytes[at] = value;
  bytes[at + 1] = value >> 8;
  bytes[at + 2] = value >> 16;
  bytes[at + 3] = value >> 24;
}

/** Stores the 64 bits of the scratch view. */
export function store64(bytes: Uint8Array, at: number): void {
  store32(bytes, at, scratch.getInt32(0));
  store32(bytes, at + 4, scratch.getInt32(4));
}

export function store64LE(bytes: Uint8Array, at: number): void {
  store32LE(bytes, at, scratch.getInt32(4));
  store32LE(bytes, at + 4, scratch.getInt32(0));
}
