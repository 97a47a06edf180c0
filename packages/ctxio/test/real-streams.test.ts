import { copy, readAll } from '@x/ctxio';
import { chunkings, digestOf, floodOf, joined, seededBytes, seededRandom } from '@x/testing';
import { afterTest, sinkKinds, sourceKinds } from '@x/testing/streams';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { resumingCopy } from './streams.ts';

const SIZES = [0, 1, 2_000, 65_537, 400_000];
const failure = new Error('the disk is on fire');

/** Bytes in seeded pieces and at a seeded pace, and then perhaps a failure. */
function inputOf(bytes: Uint8Array, seed: number, fails = false): Readable {
  const random = seededRandom(seed);
  async function* pieces() {
    for (const piece of chunkings.random(bytes, seed)) {
      if (random() < 0.5) await setImmediate();
      yield Buffer.from(piece.buffer);
    }
    if (fails) throw await setImmediate(failure);
  }
  return Readable.from(pieces(), { objectMode: false });
}

/** A sink that takes its time, and perhaps fails at its first write. */
function outputOf(seed: number, fails = false) {
  const random = seededRandom(seed);
  const chunks: Buffer[] = [];
  const stream = new Writable({
    write(chunk, _, done) {
      chunks.push(chunk);
      if (fails || random() < 0.5) globalThis.setImmediate(done, fails ? failure : null);
      else done();
    },
  });
  const finished = new Promise((resolve) => stream.on('finish', resolve));
  return { stream, digest: () => finished.then(() => digestOf(joined(chunks))) };
}

const outcomeOf = (moving: Promise<unknown>) =>
  moving.then(
    () => 'done',
    (error) => (error === failure ? 'the failure' : 'another error'),
  );

describe.each(sourceKinds)('copy from $name', (kind) => {
  async function run(move, size: number, fails = false) {
    const source = await kind.over(inputOf(seededBytes(size, size), size, fails), afterTest);
    const output = outputOf(size);
    const outcome = await outcomeOf(move(source, output.stream));
    return [outcome, outcome === 'done' && (await output.digest())];
  }

  it.each(SIZES)('moves %i bytes as the platform does, also between timeouts', async (size) => {
    const expected = await run(pipeline, size);
    expect(expected).toEqual(['done', digestOf(seededBytes(size, size))]);
    expect([await run(copy, size), await run(resumingCopy, size)]).toEqual([expected, expected]);
  });

  it.runIf(!kind.needsAll)('fails where the platform does', async () => {
    const expected = kind.carriesErrors ? 'the failure' : 'another error';
    expect(await run(copy, 100_000, true)).toEqual([expected, false]);
    // It takes the 'end' with which readable-stream 2 dies for a real one.
    if (kind.name === 'readable-stream 2') return;
    expect(await run(pipeline, 100_000, true)).toEqual([expected, false]);
  });

  // A full minipass empties itself into its first listener at once, under `pipeline` too.
  it.runIf(!kind.web && kind.name !== 'a tar entry')(
    "shows each byte once to a 'data' listener, across timeouts",
    async () => {
      const size = 400_000;
      const expected = digestOf(seededBytes(size, size));
      const seen: Uint8Array[] = [];
      const [, digest] = await run((source, sink) => {
        const copying = resumingCopy(source, sink);
        source.on('data', (chunk) => seen.push(chunk));
        return copying;
      }, size);
      expect([digest, digestOf(joined(seen))]).toEqual([expected, expected]);
    },
  );

  it.runIf(!kind.web && !kind.needsAll && !kind.showsNothing)(
    'notices that it is destroyed without an error',
    async () => {
      const source = await kind.over(new Readable({ read() {} }), afterTest);
      const reading = readAll(source);
      await setImmediate();
      source.destroy();
      expect(await outcomeOf(reading)).toBe('another error');
    },
  );
});

describe.each(sinkKinds)('copy to $name', (kind) => {
  async function run(move, size: number, fails = false) {
    const bytes = fails ? floodOf(kind) : seededBytes(size, size);
    const output = outputOf(size, fails);
    const sink = await kind.into(output.stream, afterTest);
    const input = inputOf(kind.encode ? await kind.encode(bytes) : bytes, size);
    const outcome = await outcomeOf(move(input, sink));
    return [outcome, outcome === 'done' && (await output.digest())];
  }

  it.each(SIZES)('moves %i bytes as the platform does, also between timeouts', async (size) => {
    const expected = await run(pipeline, size);
    expect(expected).toEqual(['done', digestOf(seededBytes(size, size))]);
    expect([await run(copy, size), await run(resumingCopy, size)]).toEqual([expected, expected]);
  });

  it('fails where the platform does', async () => {
    const size = floodOf(kind).length;
    const expected = kind.carriesErrors ? 'the failure' : 'another error';
    expect(await run(copy, size, true)).toEqual([expected, false]);
    expect((await run(pipeline, size, true))[0]).not.toBe('done');
  });
});
