import { DecodeError, IoError, UnexpectedEndError } from '@x/core';
import { checkBytes } from '@x/core/internal';
import type { Decoder } from '../messages/decoder-run.ts';
import type { MessageOptions } from '../messages/message-format.ts';
import type { LineOptions } from '../text/line-format.ts';
import { type Delivery, type Outcome, play } from './play.ts';

/** An input of up to this many bytes is tried at every offset. */
const SHORT_INPUT = 1024;
/** Each case decodes all of the input, so a longer one gets as many offsets as make this many bytes. */
const SAMPLE_BYTES = 2 ** 20;
const FEWEST_OFFSETS = 16;
/** An input is delivered in at most this many chunks. */
const MOST_CHUNKS = 4096;
/** How many characters of a message are shown on each side of where it differs. */
const SHOWN = 60;

/**
 * Tests that `decode` makes the same messages of `bytes` however they arrive: split at each offset,
 * with the read cancelled there, and in many small chunks. Cut off at any offset, they must give the
 * messages up to there, and in mid-message an `UnexpectedEndError`. Of an input over 1 KiB it tries
 * a sample of the offsets, the same each time. It needs no particular test runner.
 *
 * @returns The messages. If the input makes `decode` fail, and alike in each case, it rejects with
 * that error.
 * @throws Error that names the smallest case that differs, and how.
 *
 * @example
 * ```ts
 * import { checkDecoder } from '@x/peek/testing';
 *
 * const bytes = new TextEncoder().encode('one\ntwo\n');
 * console.log(await checkDecoder((input) => input.readLine(), bytes)); // [ 'one', 'two' ]
 * ```
 */
export async function checkDecoder<T>(
  decode: Decoder<T>,
  bytes: Uint8Array,
  options: MessageOptions & Pick<LineOptions, 'ending'> = {},
): Promise<T[]> {
  checkBytes('bytes', bytes);
  const whole = await play(decode, bytes, { splits: [] }, options);
  const faultOf = async (delivery: Delivery): Promise<Error | undefined> => {
    const outcome = await play(decode, bytes, delivery, options);
    const difference = differenceOf(outcome, whole, delivery.cut);
    if (difference === undefined) return undefined;
    const message = `With the ${bytes.length} bytes ${nameOf(delivery)}, ${difference}`;
    return new Error(message, outcome.failure && { cause: outcome.failure.error });
  };

  for (const delivery of deliveries(bytes.length, whole.ends)) {
    const fault = await faultOf(delivery);
    if (fault) throw (await faultOf(await shrink(delivery, faultOf))) ?? fault;
  }
  if (whole.failure) throw whole.failure.error;
  return whole.messages;
}

/** The simplest first. */
function* deliveries(length: number, messageEnds: readonly number[]): Generator<Delivery> {
  yield { splits: [] };
  const offsets = offsetsToTry(length, messageEnds);
  for (const offset of offsets) yield { splits: [offset] };
  for (const offset of offsets) yield { splits: [offset], cancels: true };
  const splits = sample(length, MOST_CHUNKS);
  yield { splits };
  yield { splits, cancels: true };
  for (const cut of offsets) yield { splits: [], cut };
}

function offsetsToTry(length: number, messageEnds: readonly number[]): number[] {
  if (length <= SHORT_INPUT) return sample(length, length);
  const count = Math.max(Math.floor(SAMPLE_BYTES / length / 2), FEWEST_OFFSETS);
  // Faults gather in headers and terminators, which a sample of a large body would miss.
  const borders = [0, ...messageEnds].flatMap((end) => [end - 1, end, end + 1, end + 2]);
  const some = sample(borders.length + 1, count).map((number) => borders[number - 1]!);
  const offsets = new Set([...sample(length, count), ...some]);
  return [...offsets].filter((at) => at > 0 && at < length).toSorted((a, b) => a - b);
}

/** Up to `count` of the integers above 0 and below `end`, in order: one from each equal stretch. */
function sample(end: number, count: number): number[] {
  const stretch = Math.max((end - 1) / count, 1);
  let seed = 1;
  return Array.from({ length: Math.min(end - 1, count) }, (_, index) => {
    seed = (seed * 48_271) % 0x7fff_ffff;
    return 1 + Math.floor(index * stretch) + (seed % Math.floor(stretch));
  });
}

/** `delivery` without the splits that its fault does not need. */
async function shrink(
  delivery: Delivery,
  faultOf: (delivery: Delivery) => Promise<Error | undefined>,
): Promise<Delivery> {
  for (let size = delivery.splits.length >> 1; size > 0; size >>= 1) {
    for (let end = delivery.splits.length; end > 0; end -= size) {
      const splits = delivery.splits.toSpliced(Math.max(end - size, 0), Math.min(size, end));
      if (await faultOf({ ...delivery, splits })) delivery = { ...delivery, splits };
    }
  }
  return delivery;
}

function nameOf({ splits, cancels, cut }: Delivery): string {
  if (cut !== undefined) return `cut off at offset ${cut}`;
  if (splits.length === 0) return 'decoded a second time';
  const where = `split at ${splits.length === 1 ? 'offset' : 'offsets'} ${splits.join(', ')}`;
  return cancels ? `${where} and the read cancelled there` : where;
}

/** How `outcome` is not what the `whole` input leads one to expect, if it is not. */
function differenceOf(
  outcome: Outcome<unknown>,
  whole: Outcome<unknown>,
  cut: number | undefined,
): string | undefined {
  const count = outcome.messages.length;
  for (let index = 0; index <= count; index++) {
    if (index === count && cut !== undefined) {
      // A decoder may look ahead, and so find even a message that is all there to be short.
      if (outcome.failure?.error instanceof UnexpectedEndError) return undefined;
      if (!outcome.failure && cut === (whole.ends[count - 1] ?? 0)) return undefined;
    }
    const [got, wanted] = [stepOf(outcome, index), stepOf(whole, index)];
    const place = `message ${index + 1}, at offset ${whole.ends[index - 1] ?? 0},`;
    if (got !== wanted) return `${place} is ${contrast(got, wanted)}`;
    const [end, wantedEnd] = [outcome.ends[index], whole.ends[index]];
    if (end !== wantedEnd) return `${place} ends at offset ${end}, and not at ${wantedEnd}`;
  }
  return undefined;
}

/** The message at `index`, or what came in its place. */
function stepOf({ snapshots, failure }: Outcome<unknown>, index: number): string {
  if (index < snapshots.length) return snapshots[index]!;
  if (!failure) return 'missing';
  const { error } = failure;
  // The numbers in these may say how many bytes had come.
  if (error instanceof IoError && !(error instanceof DecodeError))
    return `a failure (${error.name})`;
  return `a failure (${failure.snapshot})`;
}

function contrast(got: string, wanted: string): string {
  let at = 0;
  while (got[at] === wanted[at]) at++;
  const [start, end] = [Math.max(at - SHOWN, 0), at + SHOWN];
  const excerpt = (text: string): string =>
    `${start > 0 ? '…' : ''}${text.slice(start, end)}${end < text.length ? '…' : ''}`;
  return `${excerpt(got)}, and not ${excerpt(wanted)}`;
}
