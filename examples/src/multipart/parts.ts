// multipart/form-data, as in RFC 7578 and section 5.1 of RFC 2046.
import { PeekReader, type ReadableBuf, type Source, type SourceReader } from '@x/peek';

export interface Part {
  /** Of the form's field. */
  name: string;
  /** As the client sent it, so it is not safe as a path. */
  filename: string | undefined;
  type: string;
  /** Asking for the next part skips what is left of it. */
  body: SourceReader;
}

interface Head extends Omit<Part, 'body'> {
  hyphensFollow: boolean;
}

const LONGEST_HEAD = 16_384;
const TWO_HYPHENS = 0x2d2d;
/** Browsers do not escape a backslash, so `\"` closes a value if the parameter can end there. */
const PARAMETER = /;\s*([^\s;=]+)=(?:"([^"]*(?:(?<=\\)"(?!\s*(?:;|$))[^"]*)*)"|([^\s;]*))/g;

/** The parts of `source`, none of which is held in memory. It leaves `source` open. */
export async function* parts(source: Source, contentType: string): AsyncGenerator<Part> {
  const { boundary } = parametersOf(contentType);
  if (!/^multipart\/form-data\s*;/i.test(contentType) || !boundary || boundary.length > 70) {
    throw new SyntaxError('The content type is not multipart/form-data with a boundary');
  }
  const delimiter = `\r\n--${boundary}`;
  const reader = new PeekReader(source, { maxMessageLength: LONGEST_HEAD });
  // The first boundary may come at once, with no line end in front.
  reader.unread(Uint8Array.of(0x0d, 0x0a));
  reader.sectionUntil(delimiter);
  for (;;) {
    const head = reader.tryReadMessage(partHead) ?? (await reader.readMessage(partHead));
    if (head === 'no more') return;
    if (head === null) throw new SyntaxError('The form ends before its last boundary');
    const { name, filename, type, hyphensFollow } = head;
    // In a part with no body, the empty line behind the headers is the start of the delimiter.
    const hasNoBody = hyphensFollow && (await reader.startsWith(`--${boundary}`));
    const body = reader.sectionUntil(hasNoBody ? `--${boundary}` : delimiter);
    yield { name, filename, type, body };
  }
}

/** Reads from the end of a boundary to the start of a body. */
function partHead(input: ReadableBuf): Head | 'no more' {
  if (input.lookAhead(readsHyphens)) {
    input.skip(2);
    return 'no more';
  }
  if (input.readLine().trim() !== '') throw new SyntaxError('A boundary has text behind it');
  let disposition = '';
  let type = 'text/plain';
  for (let line; (line = input.readLine()) !== '';) {
    const colon = line.indexOf(':');
    if (colon < 1) throw new SyntaxError('A header of a part has no name');
    const field = line.slice(0, colon).toLowerCase();
    if (field === 'content-disposition') disposition = line.slice(colon + 1);
    else if (field === 'content-type') type = line.slice(colon + 1).trim();
  }
  const { name, filename } = parametersOf(disposition);
  if (name === undefined) throw new SyntaxError('A part has no field name');
  return { name, filename, type, hyphensFollow: input.lookAhead(readsHyphens) };
}

function readsHyphens(input: ReadableBuf): boolean {
  return input.readUint16() === TWO_HYPHENS;
}

/** Those that a form needs, out of a header such as `form-data; name="a"`. */
function parametersOf(
  header: string,
): Record<'boundary' | 'name' | 'filename', string | undefined> {
  let boundary, name, filename;
  for (let match; (match = PARAMETER.exec(header));) {
    const key = match[1]!.toLowerCase();
    let value = match[2] ?? match[3]!;
    if (value.includes('\\')) value = value.replaceAll(/\\(["\\])/g, '$1');
    if (key === 'name') name = value;
    else if (key === 'filename') filename ??= value;
    else if (key === 'filename*') filename = extendedValue(value) ?? filename;
    else if (key === 'boundary') boundary = value;
  }
  return { boundary, name, filename };
}

/** The text of a value such as `UTF-8''%C3%A9`, as in RFC 8187. Older clients send ISO 8859-1 too. */
function extendedValue(value: string): string | undefined {
  const [, charset, escaped] = /^(utf-8|iso-8859-1)'[^']*'(.*)/i.exec(value) ?? [];
  if (escaped === undefined) return undefined;
  const latin1 = escaped.replaceAll(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return charset!.toLowerCase() === 'utf-8' ? Buffer.from(latin1, 'latin1').toString() : latin1;
}
