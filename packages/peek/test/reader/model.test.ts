import { Cursor, IoError, PeekReader } from '@x/peek';
import { cut, seededRandom, turns, useFakeClock, utf8 } from '@x/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';

type Call<Reader> = (reader: Reader, size: number) => unknown;

/** What a decoder that is written for both may use. */
const sharedCalls: Call<PeekReader | Cursor>[] = [
  (reader, size) => reader.peek(size),
  (reader, size) => reader.readExactly(size),
  async (reader, size) => (await reader.require(size + 2)).readUint16(),
  (reader) => reader.readByte(),
  (reader) => reader.unreadByte(),
  (reader) => reader.startsWith('a\r'),
  (reader) => reader.matchPrefix(['aaa', '\n', 'a']),
  (reader) => reader.track(),
  (reader) => [reader.stopTrack(), reader.track()],
  async (reader, size) => reader.skip((await reader.peek(size)).length),
];

const streamCalls: Call<PeekReader>[] = [
  (reader) => reader.readLine({ replaceInvalid: true }),
  (reader, size) => reader.readLine({ maxLineLength: size, skipLongLines: true }),
  (reader, size) => reader.readLineBytes({ maxLineLength: size }),
  (reader, size) => reader.readLineBytes({ maxLineLength: size, skipLongLines: true }),
  (reader) => reader.readUntil('\r\n'),
  (reader) => reader.readFrame({ lengthPrefix: 'varint' }),
  (reader) => reader.readCodePoint(),
  (reader) => reader.unreadCodePoint(),
  (reader, size) => reader.peekCodePoints(size),
  (reader) => reader.unread(utf8('x\ry')),
  async (reader) => void (await reader.handBack()),
];

const texts = fc
  .array(fc.constantFrom('a', 'a', '\r', '\n', '€', '\x02', 'b'.repeat(70)), { size: 'medium' })
  .map((parts) => utf8(parts.join('')));

const scriptsOf = <Reader>(calls: Call<Reader>[]) =>
  fc.array(fc.tuple(fc.constantFrom(...calls), fc.nat(12)), { maxLength: 60, size: 'max' });

async function play<Reader extends PeekReader | Cursor>(
  reader: Reader,
  script: [Call<Reader>, number][],
): Promise<unknown[]> {
  const log: unknown[] = [];
  reader.track();
  for (const [call, size] of script) {
    try {
      log.push(await call(reader, size));
    } catch (error) {
      if (!(error instanceof IoError)) throw error;
      log.push(error.message);
    }
    log.push(reader.position);
  }
  return [...log, reader.stopTrack()];
}

async function* trickle(bytes: Uint8Array, seed: number) {
  const random = seededRandom(seed);
  for (const chunk of cut(bytes, () => 1 + Math.floor(random() ** 4 * 100))) {
    if (random() < 0.1) await turns();
    yield chunk;
  }
}

it('gives one decoder the same results as a Cursor does', async () => {
  const property = fc.asyncProperty(
    texts,
    scriptsOf(sharedCalls),
    fc.nat(),
    async (bytes, script, seed) => {
      const expected = await play(new Cursor(bytes), script);
      expect(await play(new PeekReader(trickle(bytes, seed)), script)).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

it('gives the same results for any mix of calls, however the bytes arrive', async () => {
  // A stall of the machine is not to count as a pause of the peer between a CR and its LF.
  useFakeClock();
  const scripts = scriptsOf([...sharedCalls, ...streamCalls]);
  const property = fc.asyncProperty(texts, scripts, fc.nat(), async (bytes, script, seed) => {
    const expected = await play(new PeekReader(bytes), script);
    expect(await play(new PeekReader(trickle(bytes, seed)), script)).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});
