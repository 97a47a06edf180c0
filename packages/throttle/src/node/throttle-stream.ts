import { LimitError } from '@x/core';
import { bindContext, characterBoundary, Fifo } from '@x/core/internal';
import { getDefaultHighWaterMark, Transform, type TransformCallback } from 'node:stream';
import type { Share } from '../schedule/share.ts';
import { shareOf } from '../share-of.ts';
import type { Throttle } from '../throttle.ts';
import { Account } from './account.ts';
import { bindCallback } from './bind-callback.ts';
import { cutOff } from './cut-off.ts';
import { Valve } from './valve.ts';

const MAX_CHARACTER_SIZE = 4;
const NO_BYTES: Buffer = /* @__PURE__ */ Buffer.alloc(0);

const run = (task: () => void): void => task();

class ThrottledStream extends Transform {
  readonly #account: Account;
  readonly #valve: Valve;
  #done: TransformCallback | undefined;
  /** For each write that is queued, a function that runs a task in its async context. */
  readonly #contexts = new Fifo<(task: () => void) => void>();
  #started = 0;
  /** What has yet to be pushed of the chunk that is being slowed. */
  #rest = NO_BYTES;
  /** How many of those bytes have passed the valve, and wait for the rest of their character. */
  #paid = 0;

  constructor(share: Share) {
    // What gathers here while the consumer pauses reaches it all at once, as a burst of its own.
    const { burst } = share.current.bucket.rate;
    super({ readableHighWaterMark: Math.min(getDefaultHighWaterMark(false), burst) });
    this.#account = new Account(share, { fail: (error) => this.#fail(error) });
    this.#valve = new Valve(this.#account, {
      // It is given one chunk at a time.
      send: (_, size) => this.#pushCharacters(size) || this.#valve.size === 0,
      drained: () => this.#done?.(),
    });
  }

  override write(chunk: unknown, encoding?: unknown, done?: unknown): boolean {
    const started = this.#started;
    const hasRoom = super.write(
      chunk,
      bindCallback(encoding as never),
      bindCallback(done as never),
    );
    if (started === this.#started && this.writable) this.#contexts.push(bindContext(run));
    return hasRoom;
  }

  override end(...args: unknown[]): this {
    const started = this.#started;
    const isWrite = this.writable && (typeof args[0] === 'string' || ArrayBuffer.isView(args[0]));
    super.end(...(args.map(bindCallback) as []));
    if (started === this.#started && isWrite) this.#contexts.push(bindContext(run));
    return this;
  }

  override _transform(chunk: Buffer, _: BufferEncoding, done: TransformCallback): void {
    this.#started++;
    if (this.#contexts.size === 0) this.#pass(chunk, done);
    else this.#contexts.shift()!(() => this.#pass(chunk, done));
  }

  override _read(size: number): void {
    this.#valve.resume();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#valve.takeAll();
    this.#account.close();
    done(error);
  }

  /**
   * `size` more bytes have passed the valve. A consumer may decode each piece by itself, so pieces end
   * between UTF-8 characters. Returns whether there is room for more.
   */
  #pushCharacters(size: number): boolean {
    this.#paid += size;
    // Bytes that were carried over must not take a piece past the burst.
    const largest = Math.max(size, MAX_CHARACTER_SIZE);
    let hasRoom = true;
    for (let end; (end = characterBoundary(this.#rest, Math.min(this.#paid, largest))) > 0;) {
      hasRoom = this.#pushPaid(end);
    }
    return hasRoom;
  }

  #pushPaid(count: number): boolean {
    const rest = this.#rest;
    this.#rest = count < rest.length ? rest.subarray(count) : NO_BYTES;
    this.#paid -= count;
    return this.push(rest.subarray(0, count));
  }

  #fail(error: Error): void {
    // All that a quota has counted must pass, even part of a character.
    if (error instanceof LimitError && this.#paid > 0) this.#pushPaid(this.#paid);
    const destroy = (): void => void this.destroy(error);
    cutOff({ stream: this, unread: () => this.readableLength, destroy }, error);
  }

  #pass(chunk: Buffer, done: TransformCallback): void {
    if (this.#account.admits(chunk.length)) return done(null, chunk);
    this.#done = done;
    this.#rest = chunk;
    this.#valve.put([chunk]);
  }
}

/**
 * A `Transform` that passes bytes on within the limit of `throttle`, uncopied. Destroying it leaves
 * the throttle open. If the throttle closes, it fails with `ClosedError`, and past a quota with `LimitError`.
 */
export function throttleStream(throttle: Throttle): Transform {
  return new ThrottledStream(shareOf(throttle));
}
