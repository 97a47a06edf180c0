import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { type Bytes, UnexpectedEndError, type WaitOptions } from '@x/core';
import { nextTick, overLimit, PollingReader, waitFor } from '@x/core/internal';
import { joinBufferedChunks, putBackUnread } from '@x/core/internal/node';
import { noop } from '../noop.ts';
import { PeekReader } from '../readers/peek-reader.ts';

const FINAL_EVENTS = ['end', 'error', 'close'] as const;
/**
 * The most new bytes that are copied out at once, so that a short peek does not copy a large
 * buffer.
 */
const LARGEST_STEP = 65_536;

/**
 * Shows a stream's next bytes while they stay in its own buffer. What is read is put back in the
 * same tick: any later, a stream whose peer has finished would emit `'end'` and refuse it.
 */
export class SocketTap {
  readonly #socket: Readable;
  readonly #maxPeekBytes: number;
  readonly #wasPaused: boolean;
  #reader: TapReader | undefined;
  readonly #wake = (): void => this.#reader?.wake();

  constructor(socket: Readable, maxPeekBytes: number) {
    putBackUnread(socket);
    this.#socket = socket;
    this.#maxPeekBytes = maxPeekBytes;
    this.#wasPaused = socket.isPaused() && socket.listenerCount('readable') === 0;
    for (const event of ['readable', ...FINAL_EVENTS]) socket.on(event, this.#wake);
  }

  /** Runs `inspect` on a new reader, one at a time. `options` end the wait even if it is stuck. */
  async inspect<T>(
    inspect: (reader: PeekReader) => T | PromiseLike<T>,
    options: WaitOptions | undefined,
  ): Promise<T> {
    this.#reader = new TapReader(this);
    const reader = new PeekReader(this.#reader);
    try {
      return await waitFor<T>(options, (resolve, reject) => {
        Promise.resolve(reader).then(inspect).then(resolve, reject);
      });
    } finally {
      await reader.close();
    }
  }

  /** A copy of what has come past `offset`, `null` at the end, `undefined` if nothing yet. */
  bytesFrom(offset: number): Bytes | null | undefined {
    const socket = this.#socket;
    const limit = this.#maxPeekBytes;
    if (offset >= limit) throw overLimit('The look-ahead', limit, 'maxPeekBytes');
    if (socket.readableEnded) return null;
    if (socket.destroyed) {
      const counts = { expected: offset + 1, available: offset };
      throw socket.errored ?? new UnexpectedEndError('The socket closed before its end', counts);
    }
    // Given a size, `read` gives fewer bytes only at the end. Without one it would empty the
    // buffer, and make the stream fetch more.
    const atHand = Math.min(socket.readableLength, limit, offset + LARGEST_STEP);
    const buffered = socket.read(Math.max(offset + 1, atHand)) as Buffer | null;
    if (buffered === null) return undefined;
    socket.unshift(buffered);
    return buffered.length > offset ? new Uint8Array(buffered.subarray(offset, limit)) : null;
  }

  /** Leaves the socket as it was found. */
  async detach(): Promise<void> {
    const socket = this.#socket;
    socket.off('readable', this.#wake);
    // Only in the next tick does the stream notice that the listener has gone.
    await new Promise<void>((resolve) => {
      nextTick(() => {
        if (this.#wasPaused) socket.pause();
        resolve();
      });
    });
    for (const event of FINAL_EVENTS) socket.off(event, this.#wake);
    if (socket instanceof Socket) joinBufferedChunks(socket);
    // A dying socket has yet to emit the error that the caller is given.
    if (socket.errored) socket.on('error', noop);
  }
}

class TapReader extends PollingReader {
  readonly #tap: SocketTap;
  #offset = 0;

  constructor(tap: SocketTap) {
    super();
    this.#tap = tap;
  }

  /** `bytesFrom` may have another answer. */
  wake(): void {
    this.pollAgain();
  }

  protected override pollChunk(): Bytes | null | undefined {
    const chunk = this.#tap.bytesFrom(this.#offset);
    this.#offset += chunk?.length ?? 0;
    return chunk;
  }
}
