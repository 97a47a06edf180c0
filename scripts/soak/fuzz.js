import { DecodeError, LimitError, UnexpectedEndError } from '@x/core';
import assert from 'node:assert/strict';
import { seededRandom } from '../../packages/testing/src/seeded.js';
import { decoders } from './decoders.js';

/** `SyntaxError` is how the examples' decoders refuse their input. */
const isDocumented = (error) =>
  [DecodeError, LimitError, UnexpectedEndError, SyntaxError].some(
    (type) => error instanceof type,
  ) ||
  (error instanceof RangeError && /read it as (a bigint|text)$/.test(error.message));

/** No input is over a few kilobytes, so these leave room only for a busy machine and block caches. */
const MOST_MILLISECONDS = 5_000;
const MOST_BYTES = 8 * 2 ** 20;

/** Valid pieces and edge cases, which random bytes alone would hardly ever hit. */
const FRAGMENTS = [
  ...[
    'GET / HTTP/1.1\r\n',
    'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n',
    'SSH-',
    '+/v8',
    '+AGE-',
    'é€😀',
    'text',
  ]
    .concat(['\n', '\r', '\r\n', '\u2028'])
    .flatMap((text) => [Buffer.from(text), Buffer.from(text, 'utf16le')]),
  ...['efbbbf', 'fffe', 'feff', 'fffe0000', '0000feff', '00d8', 'eda080', 'c080', 'f4908080', '00']
    .concat([
      '00000003',
      '03ffffff',
      'ffffffff',
      'ffffffffffffffffff01',
      '8080',
      '160301004001',
      '9640',
    ])
    .map((hex) => Buffer.from(hex, 'hex')),
  ...['+OK\r\n', '-ERR\r\n', ':-12\r\n', '$2\r\né\r\n', '$-1\r\n', '*2\r\n', '9999999999'].map(
    (text) => Buffer.from(text),
  ),
  // Messages of PostgreSQL, TLS and MQTT.
  ...['5a0000000549', '440000000f00020000000161ffffffff', '450000000b4d6f6f70730000']
    .concat(['15030300020100', '1603010006010000020303'])
    .concat(['20020000', '3206000174000778', '9003000180', 'd000'])
    .map((hex) => Buffer.from(hex, 'hex')),
];

function inputOf(below) {
  const noise = below(4);
  const piece = () =>
    below(4) < noise
      ? Buffer.from(Array.from({ length: below(12) }, () => below(256)))
      : FRAGMENTS[below(FRAGMENTS.length)];
  const whole = Buffer.concat(Array.from({ length: below(below(20) ? 20 : 600) }, piece));
  return whole.subarray(0, whole.length - below(Math.min(whole.length, 4)));
}

function chunksOf(input, below) {
  const [chunks, most] = [[], 1 + below(40)];
  for (let offset = 0; offset < input.length;) {
    chunks.push(input.subarray(offset, (offset += below(most + 1))));
  }
  return chunks;
}

/** What `decode` makes of `chunks`: its values, and then its error, if that is a documented one. */
async function outcomeOf(decode, chunks, seed, length) {
  const values = [];
  const seen = {
    add: (value) => assert(values.push(value) <= 2 * length + 4, 'It makes no progress'),
    addError(error) {
      if (!isDocumented(error)) throw error;
      seen.add([error.code ?? error.name, error.offset, error.line]);
    },
  };
  const random = seededRandom(seed);
  const [start, memory] = [performance.now(), process.memoryUsage().arrayBuffers];
  try {
    await decode(chunks, seen, (choices) => choices[Math.floor(random() * choices.length)]);
  } catch (error) {
    seen.addError(error);
  }
  assert(performance.now() - start < MOST_MILLISECONDS, 'It took too long');
  assert(process.memoryUsage().arrayBuffers - memory < MOST_BYTES, 'It took too much memory');
  return values;
}

/** Feeds each decoder the same seeded bytes whole and in pieces, which must come to the same. */
export async function fuzzDecoders({ seconds, seed }) {
  const endAt = performance.now() + seconds * 1000;
  let inputs = 0;
  for (; performance.now() < endAt; inputs++) {
    const caseSeed = seed * 1_000_003 + inputs;
    const random = seededRandom(caseSeed);
    const below = (limit) => Math.floor(random() * limit);
    const input = inputOf(below);
    for (const [name, decode] of Object.entries(decoders)) {
      try {
        const whole = await outcomeOf(decode, [input], caseSeed, input.length);
        assert.deepEqual(
          await outcomeOf(decode, chunksOf(input, below), caseSeed, input.length),
          whole,
        );
      } catch (error) {
        throw new Error(`${name}, input ${inputs} (${input.toString('hex')}):\n${error.stack}`);
      }
    }
  }
  return `${inputs} inputs to each of ${Object.keys(decoders).length}`;
}
