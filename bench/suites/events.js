import { once } from 'node:events';
import { parser } from '../support/parsing-input.js';

const WORDS = [
  'the',
  ' quick',
  ' brown',
  ' fox',
  ',',
  ' jumps',
  ' over',
  ' a',
  ' lazy',
  ' dog',
  '.',
];

/** A streamed answer: 200,000 events of a type, an id and a line of JSON. One in 50 is not ASCII. */
function input() {
  const event = (i) => {
    const text = i % 50 === 49 ? ' café — ok' : WORDS[i % WORDS.length];
    const data = { type: 'content_block_delta', index: i % 3, delta: { type: 'text_delta', text } };
    return `event: delta\nid: ${i}\ndata: ${JSON.stringify(data)}\n\n`;
  };
  return Buffer.from(Array.from({ length: 200_000 }, (_, i) => event(i)).join(''));
}

const use = (tally, { event, id, data }) =>
  tally.add(event.length + id.length + data.length, data.charCodeAt(data.length - 4));

const newEvent = () => ({ event: undefined, id: undefined, data: undefined });

const valueFrom = (line, at) => line.slice(line.charCodeAt(at) === 0x20 ? at + 1 : at);

function addLine(event, line) {
  if (line.startsWith('data:')) {
    const data = valueFrom(line, 5);
    event.data = event.data === undefined ? data : `${event.data}\n${data}`;
  } else if (line.startsWith('event:')) event.event = valueFrom(line, 6);
  else if (line.startsWith('id:')) event.id = valueFrom(line, 3);
}

function decode(from) {
  const event = newEvent();
  for (let line; (line = from.readLine()) !== '';) addLine(event, line);
  return event;
}

export default [
  {
    name: 'server-sent events',
    warmups: 4,
    unit: 'events/s',
    contenders: {
      messageBatches: parser(input, '@x/peek', async (stream, tally, { PeekReader }) => {
        for await (const events of new PeekReader(stream).messageBatches(decode)) {
          for (const event of events) use(tally, event);
        }
      }),
      lineBatches: parser(input, '@x/peek', async (stream, tally, { PeekReader }) => {
        let event = newEvent();
        const onLine = (line) => {
          if (line !== '') return addLine(event, line);
          use(tally, event);
          event = newEvent();
        };
        for await (const lines of new PeekReader(stream).lineBatches()) lines.forEach(onLine);
      }),
      'eventsource-parser': parser(input, 'eventsource-parser', (stream, tally, library) => {
        const events = library.createParser({ onEvent: (event) => use(tally, event) });
        const text = new TextDecoder();
        stream.on('data', (chunk) => events.feed(text.decode(chunk, { stream: true })));
        return once(stream, 'end');
      }),
    },
    targets: [
      { of: 'messageBatches', over: 'eventsource-parser', atLeast: 1 },
      { of: 'lineBatches', over: 'eventsource-parser', atLeast: 1.2 },
    ],
  },
];
