import type { ReadableBuf } from '@x/bytebuf';
import { UnexpectedEndError } from '@x/core';
import { noop } from '../noop.ts';
import type { Borrower, StreamWindow } from '../window/stream-window.ts';
import type { MessageFormat } from './message-format.ts';
import { TextBlock } from './text-block.ts';

/**
 * Reads one message from `input`, as if all of its bytes were there. It must be synchronous and have
 * no side effects, as it runs again when it had too few.
 */
export type Decoder<T> = (input: ReadableBuf) => T;

/** In place of a message: its bytes are not all there. */
export const SHORT: unique symbol = /* @__PURE__ */ Symbol('short');

/** One for all reads that run short, as a stack trace costs more than many messages do. */
let shortage: UnexpectedEndError | undefined;

/** Frozen, as what decoders add to an error that they catch would pile up for good. */
function newShortage(): UnexpectedEndError {
  const message = 'The bytes have not all come yet; the decoder will run again';
  return Object.freeze(new UnexpectedEndError(message, { expected: 1, available: 0 }));
}

export function notSynchronous(): TypeError {
  return new TypeError('decode must be synchronous, and not return a promise');
}

/** Runs a decoder once over the bytes of a window. Unless that gives a message, nothing is consumed. */
export class DecoderRun implements Borrower {
  /** After `SHORT`: the least bytes that another run needs. */
  needed = 0;
  /** After `SHORT`: whether the end of the stream would do in place of those. */
  endWouldDo = false;
  readonly #window: StreamWindow;
  readonly #block: TextBlock;
  #revision = 0;
  #final = false;

  constructor(window: StreamWindow) {
    this.#window = window;
    this.#block = new TextBlock(window);
  }

  /** `final` says that the stream ends with the window. */
  run<T>(decode: Decoder<T>, format: MessageFormat, final: boolean): T | typeof SHORT {
    const window = this.#window;
    const { pos, end } = window;
    if (window.revision !== this.#revision) this.#block.clear();
    this.#revision = window.revision;
    window.messageStart = pos;
    this.#final = final;
    this.needed = 0;
    // So that the limit holds alike in every chunking.
    if (end - pos > format.maxMessageLength) window.end = pos + format.maxMessageLength;
    window.borrower = this;
    if (!format.copyStrings) window.textSlicer = this.#block;
    let message: T | typeof SHORT = SHORT;
    try {
      message = decode(window);
    } catch (error) {
      if (this.needed === 0) {
        this.#giveBack(pos, end);
        throw error;
      }
    }
    if (this.needed > 0 || (window.pos === pos && format.consumes) || isThenable(message)) {
      return this.#refuse(message, pos, end);
    }
    this.#giveBack(format.consumes ? window.pos : pos, end);
    return message;
  }

  tooFew(size: number): Error {
    return this.#runShort(size, false);
  }

  noteShortRead(size: number): void {
    if (!this.#final) throw this.#runShort(size, true);
  }

  /** The first shortage counts, whatever a decoder that catches it goes on to do. */
  #runShort(size: number, endWouldDo: boolean): Error {
    if (this.needed === 0) {
      this.needed = this.#window.offset + size;
      this.endWouldDo = endWouldDo;
    }
    return (shortage ??= newShortage());
  }

  #giveBack(pos: number, end: number): void {
    const window = this.#window;
    window.borrower = window.textSlicer = undefined;
    window.pos = pos;
    window.end = end;
  }

  #refuse(result: unknown, pos: number, end: number): typeof SHORT {
    this.#giveBack(pos, end);
    if (isThenable(result)) {
      this.needed = 0;
      result.then(noop, noop);
      throw notSynchronous();
    }
    if (this.needed > 0) return SHORT;
    throw new TypeError(
      `decode consumed no bytes at offset ${this.#window.position}, so it would never end`,
    );
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === 'object' && typeof (value as PromiseLike<unknown> | null)?.then === 'function'
  );
}
