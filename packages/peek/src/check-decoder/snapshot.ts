import type { ReadableBuf } from '@x/bytebuf';

/**
 * `value` as text that is the same for equal values, and that a later change to `value` leaves
 * alone. It cannot see `#private` fields. `parents` are the objects that hold it.
 */
export function snapshot(value: unknown, parents: readonly object[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value !== 'object' || value === null)
    return Object.is(value, -0) ? '-0' : String(value);
  if (parents.includes(value)) return `(parent ${parents.indexOf(value)})`;

  const inner = (item: unknown): string => snapshot(item, [...parents, value]);
  if (Array.isArray(value)) return `[${value.map(inner).join(', ')}]`;
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  const bytes = bytesOf(value, kind);
  if (bytes) return `${kind} [${bytes.join(', ')}]`;

  const parts = Object.entries(value).map(([key, item]) => `${key}: ${inner(item)}`);
  if (kind === 'Map' || kind === 'Set' || kind === 'Headers') {
    parts.unshift(...Array.from(value as Iterable<unknown>, inner));
  } else if (kind === 'Error') parts.unshift(inner((value as Error).message));
  else if ('toJSON' in value && typeof value.toJSON === 'function') {
    parts.unshift(inner(value.toJSON()));
  }
  const name = value.constructor?.name ?? 'Object';
  return `${name === 'Object' ? '' : `${name} `}{ ${parts.join(', ')} }`;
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
