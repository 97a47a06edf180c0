// Version 3 of PostgreSQL's protocol. A message is a type, a length that counts itself, and a body.
import type { ByteBuf, ReadableBuf } from '@x/bytebuf';

export type BackendMessage =
  | { name: 'authentication'; method: number }
  | { name: 'parameterStatus'; parameterName: string; parameterValue: string }
  | { name: 'rowDescription'; fields: { name: string; dataTypeID: number }[] }
  | { name: 'dataRow'; fields: (string | null)[] }
  | { name: 'commandComplete'; text: string }
  | { name: 'error' | 'notice'; severity: string; code: string; message: string }
  | { name: 'readyForQuery'; status: string }
  | { name: 'other'; type: string; body: Uint8Array };

/** Reads one message from a server, as if all of its bytes were there. */
export function backendMessage(input: ReadableBuf): BackendMessage {
  const type = String.fromCharCode(input.readUint8());
  return input.within(input.readInt32() - 4, (body) => messageOf(type, body));
}

function messageOf(type: string, body: ReadableBuf): BackendMessage {
  switch (type) {
    case 'R':
      return { name: 'authentication', method: body.readInt32() };
    case 'S':
      return {
        name: 'parameterStatus',
        parameterName: body.readCString(),
        parameterValue: body.readCString(),
      };
    case 'T':
      return { name: 'rowDescription', fields: listOf(body, column) };
    case 'D':
      return { name: 'dataRow', fields: listOf(body, value) };
    case 'C':
      return { name: 'commandComplete', text: body.readCString() };
    case 'E':
    case 'N':
      return { name: type === 'E' ? 'error' : 'notice', ...report(body) };
    case 'Z':
      return { name: 'readyForQuery', status: body.readString(1) };
    default:
      return { name: 'other', type, body: body.readView(body.readableBytes) };
  }
}

function listOf<T>(body: ReadableBuf, item: (body: ReadableBuf) => T): T[] {
  const items: T[] = [];
  for (let left = body.readUint16(); left > 0; left--) items.push(item(body));
  return items;
}

function column(body: ReadableBuf): { name: string; dataTypeID: number } {
  const name = body.readCString();
  body.skip(6); // Its table, and its number there.
  const dataTypeID = body.readUint32();
  body.skip(8); // The type's size and modifier, and the format.
  return { name, dataTypeID };
}

function value(body: ReadableBuf): string | null {
  const length = body.readInt32();
  return length < 0 ? null : body.readString(length);
}

function report(body: ReadableBuf): { severity: string; code: string; message: string } {
  const fields: Record<string, string> = {};
  for (let key; (key = body.readString(1)) !== '\0';) fields[key] = body.readCString();
  return { severity: fields.S ?? '', code: fields.C ?? '', message: fields.M ?? '' };
}

const COUNTS_ITSELF = { lengthIncludesPrefix: true };
const VERSION_3 = 0x3_0000;

/** The first message, which alone has no type. */
export function writeStartup(buf: ByteBuf, parameters: Record<string, string>): void {
  const writeBody = (): void => {
    buf.writeUint32(VERSION_3);
    for (const text of Object.entries(parameters).flat()) buf.writeCString(text);
    buf.writeUint8(0);
  };
  buf.writePrefixed('uint32', writeBody, COUNTS_ITSELF);
}

export function writeQuery(buf: ByteBuf, sql: string): void {
  buf.writeString('Q').writePrefixed('uint32', () => buf.writeCString(sql), COUNTS_ITSELF);
}

export function writeTerminate(buf: ByteBuf): void {
  buf.writeString('X').writeUint32(4);
}
