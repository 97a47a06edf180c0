import { LostDataError, type PeekReader, UnexpectedEndError } from '@x/peek';

const REQUEST_LINE = /^[A-Z-]{3,20} [!-~]+ HTTP\/1\.[01]$/;

function lengthIn(text: string | null | undefined, radix: number): number {
  const length = Number.parseInt(text ?? '', radix);
  return Number.isSafeInteger(length) && length > 0 ? length : 0;
}

// Not `readLine`, which would take the first bytes of a binary protocol for a BOM.
async function readLine(reader: PeekReader): Promise<string | null> {
  const line = await reader.readLineBytes({ maxLineLength: 65_536, skipLongLines: true });
  return line && Buffer.from(line).toString('latin1');
}

async function readHeaders(reader: PeekReader): Promise<Map<string, string>> {
  const headers = new Map<string, string>();
  for (let line; (line = await readLine(reader));) {
    const [name = '', value = ''] = line.toLowerCase().split(':');
    if (name === 'content-length' || name === 'transfer-encoding') headers.set(name, value.trim());
  }
  return headers;
}

/** A skip counts lost bytes, so a gap inside a body does not lose the next request. */
async function skipBody(reader: PeekReader, headers: Map<string, string>): Promise<void> {
  if (!headers.get('transfer-encoding')?.endsWith('chunked')) {
    return reader.skip(lengthIn(headers.get('content-length'), 10));
  }
  for (let size; (size = lengthIn(await readLine(reader), 16)) > 0;) await reader.skip(size + 2);
  await readHeaders(reader);
}

/**
 * The request lines in one direction of a connection, and a note for each gap that may have hidden
 * one. Other lines are passed over, which also finds the next request after a gap.
 */
export async function* requestsIn(reader: PeekReader): AsyncGenerator<string> {
  for (;;) {
    try {
      const line = await readLine(reader);
      if (line === null || line.startsWith('HTTP/')) return;
      if (!REQUEST_LINE.test(line)) continue;
      yield line;
      await skipBody(reader, await readHeaders(reader));
    } catch (error) {
      if (error instanceof UnexpectedEndError) return;
      if (!(error instanceof LostDataError)) throw error;
      yield `(${error.lost} bytes lost)`;
    }
  }
}
