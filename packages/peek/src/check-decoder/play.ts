import { AbortError } from '@x/core';
import type { Decoder } from '../messages/decoder-run.ts';
import type { MessageOptions } from '../messages/message-format.ts';
import { noop } from '../noop.ts';
import { PeekReader } from '../readers/peek-reader.ts';
import type { LineOptions } from '../text/line-format.ts';
import { snapshot } from './snapshot.ts';

/** One way for the input to arrive. */
export interface Delivery {
  /** The offsets at which one chunk ends and the next begins, in order. */
  readonly splits: readonly number[];
  /** Whether the read that waits at each split is cancelled, and made again. */
  readonly cancels?: boolean;
  /** The offset at which the input ends early. */
  readonly cut?: number;
}

/** What a decoder made of a delivery. */
export interface Outcome<T> {
  readonly messages: T[];
  /** Of each message, as it was when it was given. */
  readonly snapshots: string[];
  /** The offset at which each message ended. */
  readonly ends: number[];
  readonly failure: { readonly error: unknown; readonly snapshot: string } | undefined;
}

/** Runs `decode` in a `PeekReader`, which gets each chunk only after it has tried those before. */
export async function play<T>(
  decode: Decoder<T>,
  bytes: Uint8Array,
  { splits, cancels, cut = bytes.length }: Delivery,
  options: MessageOptions & Pick<LineOptions, 'ending'>,
): Promise<Outcome<T>> {
  let controller = new AbortController();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    let start = 0;
    for (const end of [...splits, cut]) {
      // The reader asks ahead. This lets it run the decoder, and begin to wait.
      await Promise.resolve();
      if (cancels && start > 0) controller.abort();
      // A copy, so that a decoder which reaches around its views finds no other chunk there.
      yield new Uint8Array(bytes.subarray(start, (start = end)));
    }
  }

  const reader = new PeekReader(chunks(), options);
  const messages: T[] = [];
  const snapshots: Promise<string>[] = [];
  const ends: number[] = [];
  let failure: Outcome<T>['failure'];
  for (;;) {
    const { signal } = controller;
    try {
      for await (const message of reader.messages(decode, { signal })) {
        const text = snapshot(message);
        // It may fail long before it is awaited.
        text.catch(noop);
        messages.push(message);
        snapshots.push(text);
        ends.push(reader.position);
      }
      break;
    } catch (error) {
      if (!signal.aborted || !(error instanceof AbortError)) {
        failure = {
          error,
          snapshot: error instanceof Error ? String(error) : await snapshot(error),
        };
        break;
      }
      controller = new AbortController();
    }
  }
  return { messages, snapshots: await Promise.all(snapshots), ends, failure };
}
