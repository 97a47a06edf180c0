import { constants, open, type PathLike, readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { Socket } from 'node:net';
import { promisify } from 'node:util';
import { BaseReader, type Bytes, sleep, TimeoutError, toReader, type WaitOptions } from '@x/core';
import { noop } from '../noop.ts';
import { BLOCK_SIZE } from '../store/blocks.ts';

/** Milliseconds between checks for a writer, as no event says that one has come. */
const CHECK_INTERVAL = 10;
/** More than a pipe holds, so that one which gives this much has a writer. */
const MOST_TAKEN_AHEAD = 2 * 1024 * 1024;

/**
 * Reads a pipe on Linux through the event loop. A wait in `fs` cannot be cancelled, keeps the
 * process from exiting, and occupies one of the four threads that all file I/O shares.
 */
export class PipeReader extends BaseReader {
  readonly #fd: number;
  readonly #socket: Socket;
  readonly #handle: FileHandle | undefined;
  /** The bytes that the checks for a writer have read. */
  readonly #ahead: Bytes[] = [];
  #ended = false;

  /** A handle is closed along with the reader. */
  static async open(file: PathLike | FileHandle): Promise<PipeReader> {
    const isHandle = typeof file === 'object' && 'fd' in file;
    // A socket owns its descriptor, and a handle does not give its own up.
    const path = isHandle ? `/proc/self/fd/${file.fd}` : file;
    const fd = await promisify(open)(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const reader = new PipeReader(fd, isHandle ? file : undefined);
    // The handle's own opening has waited for a writer.
    if (isHandle && !reader.#hasHadWriter()) reader.#ended = true;
    return reader;
  }

  private constructor(fd: number, handle: FileHandle | undefined) {
    super();
    this.#fd = fd;
    this.#socket = new Socket({ fd, readable: true, writable: false }).on('error', noop).unref();
    this.#handle = handle;
  }

  /**
   * Waits as a blocking `open` would, with `timeout` counted from `startedAt`. It checks once more
   * when the time is up, so that it does not give up on a writer that has come.
   */
  async awaitWriter({ signal, timeout = Infinity }: WaitOptions, startedAt: number): Promise<void> {
    while (!this.#hasHadWriter()) {
      const left = startedAt + timeout - performance.now();
      if (left <= 0) {
        throw new TimeoutError(`No writer opened the pipe within ${timeout} ms`, { timeout });
      }
      await sleep(Math.min(left, CHECK_INTERVAL), { signal });
    }
  }

  protected async pull(): Promise<Bytes | null> {
    if (this.#ahead.length > 0 || this.#ended) return this.#ahead.shift() ?? null;
    try {
      return await toReader(this.#socket.ref()).read();
    } finally {
      this.#socket.unref();
    }
  }

  protected override async release(): Promise<void> {
    this.#socket.destroy();
    await this.#handle?.close();
  }

  /**
   * A read of an empty pipe is EAGAIN while it has a writer, and 0 bytes otherwise. The socket
   * notices a writer that comes and goes between two checks, but not one that left before the
   * socket was made.
   */
  #hasHadWriter(): boolean {
    const socket = this.#socket;
    if (this.#ended || this.#ahead.length > 0 || socket.bytesRead > 0 || socket.destroyed) {
      return true;
    }
    const block = Buffer.allocUnsafe(BLOCK_SIZE);
    try {
      for (let taken = 0; taken < MOST_TAKEN_AHEAD;) {
        const count = readSync(this.#fd, block);
        if (count === 0) return (this.#ended = taken > 0);
        this.#ahead.push(new Uint8Array(block.subarray(0, count)));
        taken += count;
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') socket.destroy(error as Error);
    }
    return true;
  }
}
