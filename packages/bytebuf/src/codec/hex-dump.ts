const ROW = 16;

/** Each byte as two hex digits, with spaces between. */
export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}

function printable(byte: number): string {
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.';
}

/** Rows in the layout of `hexdump -C`, numbered from `firstIndex`. */
export function hexDump(bytes: Uint8Array, firstIndex: number): string {
  const rows: string[] = [];
  for (let at = 0; at < bytes.length; at += ROW) {
    const row = bytes.subarray(at, at + ROW);
    const index = (firstIndex + at).toString(16).padStart(8, '0');
    const hex = `${hexOf(row.subarray(0, ROW / 2))}  ${hexOf(row.subarray(ROW / 2))}`;
    rows.push(`${index}  ${hex.padEnd(ROW * 3)}  |${Array.from(row, printable).join('')}|`);
  }
  return rows.join('\n');
}
