// Server-sent events, as in section 9.2.6 of the HTML Standard. This runs in a browser too.
import { PeekReader, type Source } from '@x/peek';

export interface ServerEvent {
  type: string;
  data: string;
  /** The last that the server has set, to resume from. */
  lastEventId: string;
}

const LONGEST_EVENT = 2 ** 20;
/** Always UTF-8, whatever the stream starts with. */
const TEXT = { bom: false, replaceInvalid: true, maxLineLength: LONGEST_EVENT };

/** The events of `source`, which is closed afterwards. One that its end cuts off is dropped. */
export async function* events(source: Source): AsyncGenerator<ServerEvent> {
  await using reader = new PeekReader(source, TEXT);
  if (await reader.startsWith('\ufeff')) await reader.readCodePoint();
  let [type, lastEventId] = ['', ''];
  let data: string | undefined;
  for await (const lines of reader.lineBatches()) {
    for (const line of lines) {
      if (line === '') {
        if (data !== undefined) yield { type: type || 'message', data, lastEventId };
        [type, data] = ['', undefined];
        continue;
      }
      const colon = line.includes(':') ? line.indexOf(':') : line.length;
      const field = line.slice(0, colon);
      const value = line.slice(line[colon + 1] === ' ' ? colon + 2 : colon + 1);
      if (field === 'event') type = value;
      else if (field === 'id' && !value.includes('\0')) lastEventId = value;
      else if (field === 'data') {
        data = data === undefined ? value : `${data}\n${value}`;
        if (data.length > LONGEST_EVENT) throw new RangeError('An event has over 1 MiB of data');
      }
    }
  }
}
