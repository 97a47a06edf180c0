import { once } from 'node:events';
import { Readable } from 'node:stream';

const CHUNK_SIZE = 65_536;

/** Gives the same series of integers from `min` to `max` in every process. */
export function sizesBetween(min, max) {
  let state = 1;
  return () => {
    state = Math.imul(state, 1_103_515_245) + 12_345;
    return min + ((state >>> 8) % (max - min + 1));
  };
}

/** A Node stream of `bytes` in 64 KiB chunks. */
function streamOf(bytes) {
  let offset = 0;
  return new Readable({
    read() {
      this.push(offset < bytes.length ? bytes.subarray(offset, (offset += CHUNK_SIZE)) : null);
    },
  });
}

/** The work that every contender does with a record: it looks at its length and its last item. */
class Tally {
  count = 0;
  sum = 0;

  add(length, last) {
    this.count++;
    this.sum = (this.sum + length + last) | 0;
  }

  addBytes(bytes) {
    this.add(bytes.length, bytes[bytes.length - 1]);
  }

  addText(text) {
    this.add(text.length, text.charCodeAt(text.length - 1));
  }
}

/** Makes the function that plays a round. */
function rounds(play) {
  return async () => {
    const tally = new Tally();
    await play(tally);
    return { amount: tally.count, digest: [tally.count, tally.sum] };
  };
}

/** A contender that imports `library`. `parse` tallies a stream. */
export function parser(makeInput, library, parse) {
  return async () => {
    const module = await import(library);
    const input = makeInput();
    return rounds((tally) => parse(streamOf(input), tally, module));
  };
}

/** A contender with no stream and no waiting, as the limit of what is possible. */
export function bareLoop(makeInput, parse) {
  return async () => {
    const input = makeInput();
    return rounds((tally) => parse(input, tally));
  };
}

/** Pipes `stream` through `transform` into `onData`, to its end. */
export async function pipeThrough(stream, transform, onData) {
  await once(stream.pipe(transform).on('data', onData), 'end');
}
