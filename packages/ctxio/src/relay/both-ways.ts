import { sleep, TimeoutError, type WaitOptions } from '@x/core';
import { Alarm, isInterruption, SerialQueue, transfer, type Turn } from '@x/core/internal';
import { noop } from '../noop.ts';
import type { Side } from './side.ts';

/** How many bytes each side of a relay was given. The error of a failed relay has these too. */
export interface RelayCounts {
  aToB: number;
  bToA: number;
}

/** After a failure, the last bytes are given up once their peer has taken none for this many milliseconds. */
const LAST_BYTES_TIMEOUT = 2_000;
/**
 * Milliseconds between the last bytes and a TCP reset. The reset discards what the kernel has yet to
 * send, and a peer on an older Node takes one that comes together with data for a clean end.
 */
const RESET_DELAY = 50;

/** Runs the two directions of a relay, and their one idle clock. */
export class BothWays {
  readonly counts: RelayCounts = { aToB: 0, bToA: 0 };
  readonly #a: Side;
  readonly #b: Side;
  /** Turns the signal, both timeouts and a direction's failure into one signal. */
  readonly #queue = new SerialQueue('relay');
  readonly #idle = new Alarm(() => this.#onIdle(), { afterIo: true, keepAlive: true });
  #idleTimeout: number;
  /** The first, with the direction that met it. */
  #failure: { readonly error: unknown; readonly from: Side; readonly to: Side } | undefined;

  constructor(a: Side, b: Side, idleTimeout: number) {
    this.#a = a;
    this.#b = b;
    this.#idleTimeout = idleTimeout;
  }

  /** Settles only when both directions have stopped, so that `counts` is final. */
  async run(options: WaitOptions): Promise<void> {
    const moveBoth = async (turn: Turn): Promise<void> => {
      const ended = await Promise.all([
        this.#move(this.#a, this.#b, 'aToB', turn),
        this.#move(this.#b, this.#a, 'bToA', turn),
      ]);
      if (!this.#failure) return;
      // An HTTP/2 peer that has answered in full may say that it wants no more input.
      const { error, from, to } = this.#failure;
      if (!ended.includes(true) || !to.transport.isClosedWithoutError) throw error;
      await Promise.all([from.reader.close(), to.writer.abort()]);
    };
    this.#restartIdleClock();
    await this.#queue.run(options, moveBoth).finally(() => this.#idle.clear());
  }

  /** Gives whether it has passed all of `from` on, and its end. */
  async #move(from: Side, to: Side, way: keyof RelayCounts, turn: Turn): Promise<boolean> {
    const { counts } = this;
    // A side that works off what it has buffered is not silent either.
    const stopWatching = to.writer.watch({ onProgress: this.#restartIdleClock });
    try {
      await transfer(from.reader, to.writer, turn, (count) => {
        counts[way] = count;
        this.#restartIdleClock();
      });
      from.transport.throwIfEndWasReset();
      this.#restartIdleClock();
      // Flushed first: a socket that has begun to end its output can no longer be reset.
      await to.writer.flush(turn);
      await to.writer.close(turn);
      return true;
    } catch (error) {
      if (isInterruption(error)) counts[way] = Math.max(counts[way], error.bytesWritten ?? 0);
      this.#failure ??= { error, from, to };
      if (!turn.signal.aborted) await this.#stopAfterLastBytes(to, counts[way], turn);
      return false;
    } finally {
      stopWatching();
    }
  }

  /** The direction to `to` has failed, after `count` bytes. What came before that is still delivered. */
  async #stopAfterLastBytes(to: Side, count: number, turn: Turn): Promise<void> {
    this.#idleTimeout = Math.min(this.#idleTimeout, LAST_BYTES_TIMEOUT);
    this.#restartIdleClock();
    // The other direction passes on what `to` had sent, and then stops by itself.
    if (to.transport.isClosed) return;
    await to.writer.flush(turn).catch(noop);
    if (count > 0 && to.transport.isTcp) await sleep(RESET_DELAY, turn).catch(noop);
    this.#queue.interrupt(this.#failure!.error);
  }

  readonly #restartIdleClock = (): void => {
    if (this.#idleTimeout !== Infinity) this.#idle.setAt(performance.now() + this.#idleTimeout);
  };

  #onIdle(): void {
    const isHeldBack = [this.#a, this.#b].some(({ transport }) => transport.isHeldBack);
    if (isHeldBack) return this.#restartIdleClock();
    const timeout = this.#idleTimeout;
    const message = `No bytes moved either way for ${timeout} ms`;
    this.#queue.interrupt(new TimeoutError(message, { kind: 'idle', timeout }));
  }
}
