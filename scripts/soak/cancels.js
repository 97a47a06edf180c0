// Random cancels and timeouts over the tables of real streams, under random stacks of wrappers.
import { AbortError, TimeoutError, toReadableStream, toWritableStream } from '@x/core';
import { toNodeReadable, toNodeWritable } from '@x/core/node';
import * as ctxio from '@x/ctxio';
import { stallGuard } from '@x/idle-conn/stall';
import { PeekReader } from '@x/peek';
import { Throttle } from '@x/throttle';
import assert from 'node:assert/strict';
import { Readable, Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { seededBytes, seededRandom } from '../../packages/testing/src/seeded.js';
import { sinkKinds } from '../../packages/testing/src/streams/sink-kinds.js';
import { sourceKinds } from '../../packages/testing/src/streams/source-kinds.js';

const MOST_BYTES = 600_000;
/** A transfer that has not ended by then hangs. */
const MOST_MILLISECONDS = 120_000;

const never = new AbortController().signal;
const throttle = () => new Throttle({ bytesPerSecond: 2e7, burst: 20_000 });

const readerWrappers = {
  abortable: (source) => ctxio.abortableReader(source, never),
  concat: (source) => ctxio.concat([[], source]),
  limit: (source) => ctxio.limitReader(source, 2 * MOST_BYTES),
  timed: (source) => ctxio.timedReader(source, { blockSize: 9_000 }),
  hooks: (source) => ctxio.after(ctxio.before(source, setImmediate), setImmediate),
  peek: (source) => new PeekReader(source),
  stallGuard: (source) => stallGuard(source, { stallTimeout: 2 }),
  throttle: (source) => throttle().reader(source),
  toNodeReadable,
  toReadableStream,
};

const writerWrappers = {
  abortable: (sink) => ctxio.abortableWriter(sink, never),
  tee: (sink) => ctxio.teeWriter([sink, new Writable({ write: (_chunk, _, done) => done() })]),
  throttle: (sink) => throttle().writer(sink),
  toNodeWritable,
  toWritableStream,
};

function diceOf(seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const pause = async () => {
    const length = below(12);
    for (let i = 0; i < length; i++) await (i < 8 ? undefined : setImmediate());
  };
  return { below, pause, pick: (choices) => choices[below(choices.length)] };
}

/** Options that cancel a call at some moment, in one of the ways that there are. */
function cancelling({ below, pause }) {
  const way = below(8);
  if (way < 2) return { [way ? 'timeout' : 'stallTimeout']: below(3) };
  const controller = new AbortController();
  void pause().then(() => controller.abort());
  return { signal: controller.signal };
}

function stack(stream, wrappers, { below, pick }, names) {
  for (let depth = below(4); depth > 0; depth--) {
    const name = pick(Object.keys(wrappers));
    names.push(name);
    // A stream over a guard would fail for good at its first stall.
    const isStream = name.startsWith('to');
    if (isStream && names.includes('stallGuard')) names.pop();
    else stream = wrappers[name](stream);
  }
  return stream;
}

/** Moves seeded bytes from one kind of stream to another, and gives the count of cancels. */
async function transfer(dice, names, defer) {
  const { below, pause, pick } = dice;
  const [from, to] = [pick(sourceKinds), pick(sinkKinds)];
  const bytes = seededBytes(below(MOST_BYTES), below(1e6));
  const sent = Buffer.from(to.encode ? await to.encode(bytes) : bytes);
  async function* pieces() {
    for (let at = 0; at < sent.length; await pause()) {
      yield sent.subarray(at, (at += 1 + below(below(8) ? 5_000 : 150_000)));
    }
  }
  const received = [];
  const output = new Writable({
    write: (chunk, _, done) => void pause().then(() => done(void received.push(chunk))),
  });
  // The sink comes first, as an old-style source flows whether or not anyone reads it.
  const sinkNames = [to.name];
  const sink = stack(await to.into(output, defer), writerWrappers, dice, sinkNames);
  names.push(from.name);
  const input = await from.over(Readable.from(pieces(), { objectMode: false }), defer);
  const source = stack(input, readerWrappers, dice, names);
  names.push(...sinkNames.toReversed());

  let [cancels, moved] = [0, 0];
  for (; ; cancels++) {
    try {
      const options = { ...cancelling(dice), preventAbort: true, preventCancel: true };
      moved += await ctxio.copy(source, sink, options);
      break;
    } catch (error) {
      if (!(error instanceof AbortError || error instanceof TimeoutError)) throw error;
      moved += error.bytesWritten;
    }
    if (below(4) === 0) await setImmediate();
  }
  await finished(output);
  assert(Buffer.concat(received).equals(bytes), 'The bytes differ');
  assert.equal(moved, sent.length, 'The counts do not add up');
  return cancels;
}

/** Runs transfers until `count` calls have been cancelled. Each must deliver exactly its bytes. */
export async function soakCancels({ count, seed }) {
  let [cancels, transfers] = [0, 0];
  for (; cancels < count; transfers++) {
    const [names, cleanUps, over] = [[], [], new AbortController()];
    const hang = setTimeout(MOST_MILLISECONDS, undefined, over).then(() => assert.fail('It hangs'));
    try {
      const dice = diceOf(seed * 1_000_003 + transfers);
      cancels += await Promise.race([transfer(dice, names, (each) => cleanUps.push(each)), hang]);
    } catch (error) {
      throw new Error(`Transfer ${transfers} (${names.join(' > ')}):\n${error.stack}`);
    } finally {
      over.abort();
      for (const cleanUp of cleanUps) await cleanUp();
    }
  }
  return `${cancels} cancels in ${transfers} transfers`;
}
