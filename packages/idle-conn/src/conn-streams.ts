import { type Bytes, TimeoutError } from '@x/core';
import {
  cancellationError,
  RelayReader,
  RelayWriter,
  type Turn,
  wrongType,
} from '@x/core/internal';
import type { Socket } from 'node:net';
import { Cutoff, monotonicTime } from './cutoff.ts';

/** `deadline` on the monotonic clock. */
export function checkDeadline(deadline: Date | null): number {
  if (deadline === null) return Infinity;
  if (deadline instanceof Date) return monotonicTime('deadline', deadline);
  throw wrongType('deadline', 'a Date or null', deadline);
}

/** What fails the calls in one direction of an `IdleConn`: a deadline, and for good an idle close. */
export class Direction {
  readonly #name: 'read' | 'write';
  readonly #cutoff = new Cutoff();
  #idleError: TimeoutError | undefined;

  constructor(name: 'read' | 'write') {
    this.#name = name;
  }

  get idleError(): TimeoutError | undefined {
    return this.#idleError;
  }

  setDeadline(time: number): void {
    if (this.#idleError) return;
    const message = `The ${this.#name} deadline has passed`;
    this.#cutoff.set(time, () => new TimeoutError(message, { kind: 'deadline' }));
  }

  closeAsIdle(error: TimeoutError): void {
    this.#idleError = error;
    this.#cutoff.set(-Infinity, () => error);
  }

  throwIfFailed(): void {
    this.#cutoff.throwIfPassed();
  }

  run<T>(turn: Turn, call: (turn: Turn) => Promise<T>): Promise<T> {
    this.throwIfFailed();
    return this.#cutoff.run(turn, call);
  }
}

export class ConnReader extends RelayReader {
  readonly #direction: Direction;

  constructor(socket: Socket, direction: Direction) {
    super(socket);
    this.#direction = direction;
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    const { idleError } = this.#direction;
    if (!idleError) {
      this.#direction.throwIfFailed();
      return this.source.tryRead(max);
    }
    try {
      const arrivedBeforeClose = this.source.tryRead(max);
      if (arrivedBeforeClose) return arrivedBeforeClose;
    } catch {
      // The socket knows only that it was destroyed, and not why.
    }
    throw cancellationError(idleError);
  }

  protected nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    return this.#direction.run(turn, ({ signal }) => this.source.read({ signal, max }));
  }
}

export class ConnWriter extends RelayWriter {
  readonly #direction: Direction;

  constructor(socket: Socket, direction: Direction) {
    super(socket);
    this.#direction = direction;
  }

  protected async give(bytes: Bytes, turn: Turn): Promise<number> {
    await this.#direction.run(turn, (inner) => this.sink.writeOwned(bytes, inner));
    return bytes.length;
  }

  protected override flushSink(turn: Turn): Promise<void> {
    return this.#direction.run(turn, (inner) => super.flushSink(inner));
  }

  protected override closeSink(turn: Turn): Promise<void> {
    return this.#direction.run(turn, (inner) => super.closeSink(inner));
  }
}
