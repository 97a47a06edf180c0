import { once } from 'node:events';
import { bareLoop, parser, pipeThrough, sizesBetween } from '../support/parsing-input.js';

const LINES = 400_000;
const LF = 0x0a;

/** Lines of 20 to 140 characters, cut from `phrase`. */
const linesFrom = (phrase) => () => {
  const nextSize = sizesBetween(20, 140);
  const text = phrase.repeat(10);
  const line = (_, index) => `${text.slice(index % 50).slice(0, nextSize())}\n`;
  return Buffer.from(Array.from({ length: LINES }, line).join(''));
};

const ascii = linesFrom('GET /assets/app.js?v=3 200 5120 "Mozilla/5.0 (X11; Linux x86_64)" 0.004 ');
const mixed = linesFrom('GET /städte/東京?v=3 200 5120 "Mozilla/5.0 (X11; Linux x86_64)" 0.004 € ');

const asBytes = {
  name: 'lines as bytes',
  warmups: 4,
  unit: 'lines/s',
  contenders: {
    'tryReadLineBytes ?? readLineBytes': parser(
      ascii,
      '@x/peek',
      async (stream, tally, { PeekReader }) => {
        const reader = new PeekReader(stream);
        for (let line; (line = reader.tryReadLineBytes() ?? (await reader.readLineBytes()));) {
          tally.addBytes(line);
        }
      },
    ),
    'binary-split': parser(ascii, 'binary-split', (stream, tally, { default: split }) =>
      pipeThrough(stream, split(), (line) => tally.addBytes(line)),
    ),
    'bare loop': bareLoop(ascii, (bytes, tally) => {
      const { buffer } = bytes;
      for (let start = 0, end; (end = bytes.indexOf(LF, start)) >= 0; start = end + 1) {
        tally.addBytes(new Uint8Array(buffer, start, end - start));
      }
    }),
  },
  targets: [
    { of: 'tryReadLineBytes ?? readLineBytes', over: 'binary-split', atLeast: 3.5 },
    { of: 'tryReadLineBytes ?? readLineBytes', over: 'bare loop' },
  ],
};

function asStrings(name, input) {
  const readline = (parse) =>
    parser(input, 'node:readline', async (stream, tally, { createInterface }) => {
      const lines = createInterface({ input: stream, crlfDelay: Infinity });
      await parse(lines, tally);
    });
  const batches = (options) =>
    parser(input, '@x/peek', async (stream, tally, { PeekReader }) => {
      const reader = new PeekReader(stream);
      for await (const batch of reader.lineBatches(options)) {
        for (const line of batch) tally.addText(line);
      }
    });
  return {
    name,
    warmups: 4,
    unit: 'lines/s',
    contenders: {
      'lines()': parser(input, '@x/peek', async (stream, tally, { PeekReader }) => {
        const reader = new PeekReader(stream);
        for await (const line of reader.lines()) tally.addText(line);
      }),
      'lineBatches()': batches(),
      'lineBatches(), copyLines': batches({ copyLines: true }),
      'readline, for await': readline(async (lines, tally) => {
        for await (const line of lines) tally.addText(line);
      }),
      'readline, events': readline((lines, tally) =>
        once(
          lines.on('line', (line) => tally.addText(line)),
          'close',
        ),
      ),
      split2: parser(input, 'split2', (stream, tally, { default: split }) =>
        pipeThrough(stream, split(), (line) => tally.addText(line)),
      ),
    },
    targets: [
      { of: 'lines()', over: 'readline, for await', atLeast: 1.1 },
      { of: 'lineBatches()', over: 'readline, events', atLeast: 1.2 },
      { of: 'lineBatches()', over: 'split2', atLeast: 1.2 },
    ],
  };
}

export default [
  asBytes,
  asStrings('lines as strings, ASCII', ascii),
  asStrings('lines as strings, some of each not ASCII', mixed),
];
