import type { ReadableBuf } from '@x/bytebuf';

/** Text, or an object that is still to be turned into text. */
type Piece = string | object;

/** Their contents are not properties, and are found by iterating. */
const COLLECTIONS = new Set(['Map', 'Set', 'Headers', 'URLSearchParams', 'FormData']);

/**
 * `value` as text that is the same for equal values. All but the bytes of a Blob are read at once, so
 * a later change to `value` leaves it alone. It cannot see `#private` fields.
 */
export async function snapshot(value: unknown): Promise<string> {
  const texts: (string | Promise<string>)[] = [];
  const numbers = new Map<object, number>();
  // Not by recursion, as a message may be deeper than the call stack.
  const stack = [pieceOf(value)];
  for (let piece; (piece = stack.pop()) !== undefined;) {
    if (typeof piece === 'string') texts.push(piece);
    else if (numbers.has(piece)) texts.push(`(object ${numbers.get(piece)} again)`);
    else {
      numbers.set(piece, numbers.size + 1);
      if (piece instanceof Blob) texts.push(blobText(piece));
      for (const inner of piecesOf(piece).toReversed()) stack.push(inner);
    }
  }
  let whole = '';
  for (const text of texts) whole += typeof text === 'string' ? text : await text;
  return whole;
}

function pieceOf(value: unknown): Piece {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value === 'object' && value !== null) return value;
  return Object.is(value, -0) ? '-0' : String(value);
}

/** One level of `value`. */
function piecesOf(value: object): Piece[] {
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  const bytes = bytesOf(value, kind);
  if (bytes) return [`${kind} [${bytes.join(', ')}]`];

  const isArray = Array.isArray(value);
  const parts = contentsOf(value, kind).map((item) => [pieceOf(item)]);
  for (const key of keysOf(value, kind)) {
    const item = pieceOf(Reflect.get(value, key));
    parts.push(isArray && key === String(parts.length) ? [item] : [`${key}: `, item]);
  }
  const list = parts.flatMap((part, index) => (index > 0 ? [', ', ...part] : part));
  if (isArray) return ['[', ...list, parts.length < value.length ? ` of ${value.length}]` : ']'];
  const name = value.constructor?.name ?? 'Object';
  return [name === 'Object' ? '{ ' : `${name} { `, ...list, ' }'];
}

/** What `value` holds apart from its properties. */
function contentsOf(value: object, kind: string): unknown[] {
  if (COLLECTIONS.has(kind)) return [...(value as Iterable<unknown>)];
  if (kind === 'RegExp') return [(value as RegExp).toString()];
  return 'toJSON' in value && typeof value.toJSON === 'function' ? [value.toJSON()] : [];
}

function keysOf(value: object, kind: string): string[] {
  if (value instanceof Blob) return kind === 'File' ? ['name', 'type'] : ['type'];
  if (kind !== 'Error') return Object.keys(value);
  // An error's `message`, `cause` and `errors` are not enumerable.
  return Object.getOwnPropertyNames(value).filter((key) => key !== 'stack');
}

async function blobText(blob: Blob): Promise<string> {
  return `[${new Uint8Array(await blob.arrayBuffer()).join(', ')}] in `;
}

/** What a view or buffer shows, apart from the chunk that happens to hold it. */
function bytesOf(value: object, kind: string): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  if (kind === 'ArrayBuffer') return new Uint8Array(value as ArrayBuffer);
  if (!('readableBytes' in value && 'lookAhead' in value)) return undefined;
  return (value as ReadableBuf).lookAhead((rest) => rest.readView(rest.readableBytes));
}
