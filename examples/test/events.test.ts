import { LimitError } from '@x/peek';
import { chunkings, listen, LOOPBACK, until, utf8 } from '@x/testing';
import { createParser } from 'eventsource-parser';
import fc from 'fast-check';
import { createServer } from 'node:http';
import { expect, it } from 'vitest';
import { events } from '../src/events/events.ts';
import { run } from './protocol-support.ts';

async function ours(source) {
  const list = [];
  for await (const event of events(source)) list.push(event);
  return list;
}

function theirs(bytes) {
  const list = [];
  let lastEventId = '';
  createParser({
    onId: (id) => (lastEventId = id),
    onEvent: ({ event, data }) => list.push({ type: event || 'message', data, lastEventId }),
  }).feed(new TextDecoder().decode(bytes));
  return list;
}

async function serve(onRequest) {
  return `http://${LOOPBACK}:${await listen(createServer((_request, response) => onRequest(response)))}/`;
}

it('agrees with eventsource-parser, in any chunking', async () => {
  const line = fc.tuple(
    fc.constantFrom('', '', 'data', 'data', 'event', 'id', 'retry', 'Data', ' data'),
    fc.constantFrom(
      '',
      '',
      ':',
      ': ',
      ':  a',
      ':é: 日本',
      ':\0',
      ':\ufeff',
      Uint8Array.of(0x3a, 0xff),
    ),
    fc.constantFrom('\n', '\r\n', '\r'),
  );
  let count = 0;
  const property = fc.asyncProperty(
    fc.constantFrom('', '\ufeff'),
    fc.array(line, { maxLength: 60, size: 'max' }),
    async (bom, lines) => {
      const bytes = Buffer.concat(
        [bom, ...lines.flat(), 'data: cut'].map((part) => Buffer.from(part)),
      );
      const expected = theirs(bytes);
      count += expected.length;
      for (const chunk of Object.values(chunkings))
        expect(await ours(chunk(bytes))).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
  expect(count).toBeGreaterThan(50);
});

it('gives each event of a fetch as it comes, and hangs up when the loop is left', async () => {
  let response;
  const url = await serve((opened) => (response = opened).write('data: 1\n\n'));
  const seen = [];
  for await (const { data } of events(await fetch(url))) {
    if (seen.push(data) === 2) break;
    response.write('data: 2\r\r');
  }
  expect(seen).toEqual(['1', '2']);
  await until(() => response.closed);
});

it('refuses a line or an event without end', async () => {
  function* endless(text) {
    for (const chunk = utf8(text.repeat(1_000)); ;) yield chunk;
  }
  await expect(ours(endless('data: no end'))).rejects.toThrow(LimitError);
  await expect(ours(endless('data: no end\n'))).rejects.toThrow(/over 1 MiB/);
});

it('prints as a program', async () => {
  const url = await serve((response) => response.end('event: add\ndata: a\ndata: b\n\n'));
  expect((await run('events', [url])).stdout).toBe('add "a\\nb"\n');
});
