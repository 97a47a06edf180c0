import { acrossCopies } from './support/across-copies.ts';

const IS_OURS: unique symbol = /* @__PURE__ */ Symbol.for('@x/core.IoError');

/**
 * The base of every error that these packages make. `instanceof` knows them whichever copy of the
 * packages they come from.
 */
export abstract class IoError extends Error {
  /** @internal */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (Function.prototype[Symbol.hasInstance].call(this, value)) return true;
    if (!(value as Partial<IoError> | null | undefined)?.[IS_OURS]) return false;
    // Only our own classes state a code, so a user's subclass keeps the usual meaning.
    const code: unknown = Object.getOwnPropertyDescriptor(this, 'code')?.value;
    return this === IoError || (code !== undefined && (value as IoError).code === code);
  }

  /** @internal */
  get [IS_OURS](): boolean {
    return true;
  }

  /** Never changes between releases, unlike `message`. */
  abstract readonly code: string;
  /** On an interrupted write or copy: how many bytes the sink was given. */
  declare bytesWritten?: number;
  /** On an interrupted call that consumes as it goes, such as a skip: how many bytes it took. */
  declare bytesRead?: number;
}

/** The signal was aborted. `cause` is its reason. */
export class AbortError extends IoError {
  /** @internal */
  static readonly code = 'ERR_ABORTED';
  override readonly name = 'AbortError';
  readonly code = 'ERR_ABORTED';

  constructor(message = 'The operation was aborted', options?: { cause?: unknown }) {
    super(message, options);
  }
}

/** Which clock ran out. */
export type TimeoutKind = 'timeout' | 'idle' | 'stall' | 'rate' | 'deadline';

/** Time ran out, or the signal was aborted by a timeout, which is then the `cause`. */
export class TimeoutError extends IoError {
  /** @internal */
  static readonly code = 'ERR_TIMEOUT';
  override readonly name = 'TimeoutError';
  readonly code = 'ERR_TIMEOUT';
  /** Which clock ran out. */
  readonly kind: TimeoutKind;
  /** The milliseconds that were allowed, where that is known. */
  readonly timeout: number | undefined;

  constructor(
    message = 'The operation timed out',
    details: { kind?: TimeoutKind; timeout?: number | undefined; cause?: unknown } = {},
  ) {
    super(message, details);
    this.kind = details.kind ?? 'timeout';
    this.timeout = details.timeout;
  }
}

/** Something was used after its close or release. `cause` says why it closed, if that is known. */
export class ClosedError extends IoError {
  /** @internal */
  static readonly code = 'ERR_CLOSED';
  override readonly name = 'ClosedError';
  readonly code = 'ERR_CLOSED';

  constructor(message = 'The resource is closed', options?: { cause?: unknown }) {
    super(message, options);
  }
}

/** There were fewer bytes than asked for. */
export class UnexpectedEndError extends IoError {
  /** @internal */
  static readonly code = 'ERR_UNEXPECTED_END';
  override readonly name = 'UnexpectedEndError';
  readonly code = 'ERR_UNEXPECTED_END';
  /** The bytes needed, or the least that could have been enough. */
  readonly expected: number;
  /** The bytes there were. */
  readonly available: number;

  constructor(message: string, details: { expected: number; available: number; cause?: unknown }) {
    super(message, details);
    this.expected = details.expected;
    this.available = details.available;
  }
}

/** Something grew past its limit. */
export class LimitError extends IoError {
  /** @internal */
  static readonly code = 'ERR_LIMIT';
  override readonly name = 'LimitError';
  readonly code = 'ERR_LIMIT';
  /** The limit in force. */
  readonly limit: number;
  /** The name of the option that raises it. */
  readonly option: string;

  constructor(message: string, details: { limit: number; option: string; cause?: unknown }) {
    super(message, details);
    this.limit = details.limit;
    this.option = details.option;
  }
}

/** The bytes are not what was asked for. */
export class DecodeError extends IoError {
  /** @internal */
  static readonly code = 'ERR_DECODE';
  override readonly name = 'DecodeError';
  readonly code = 'ERR_DECODE';
  /** Where the bad bytes start. */
  readonly offset: number;
  /** Their line, from 1, when reading text. */
  readonly line: number | undefined;

  constructor(
    message: string,
    details: { offset: number; line?: number | undefined; cause?: unknown },
  ) {
    super(message, details);
    this.offset = details.offset;
    this.line = details.line;
  }
}

/** "`what` is over the limit of 8; raise `option` to allow it." */
export function overLimit(what: string, limit: number, option: string): LimitError {
  const message = `${what} is over the limit of ${limit}; raise ${option} to allow it`;
  return new LimitError(message, { limit, option });
}

/** Why we closed something that the user did not. Its message must reach whoever uses that next. */
export class CloseReason extends Error {}

/** "The `what` is closed." */
export function closedError(what: string, cause?: unknown): ClosedError {
  const options = cause === undefined ? undefined : { cause };
  const why = cause instanceof CloseReason ? `. ${cause.message}` : '';
  return new ClosedError(`The ${what} is closed${why}`, options);
}

/** "Timed out after 5 ms." */
export function timeoutError(timeout: number, kind: TimeoutKind = 'timeout'): TimeoutError {
  return new TimeoutError(`Timed out after ${timeout} ms`, { kind, timeout });
}

/** The error for a call whose signal aborted. Always a new one, as callers add their counts. */
export function cancellationError(reason: unknown): AbortError | TimeoutError {
  if (reason instanceof TimeoutError) {
    const { kind, timeout } = reason;
    return new TimeoutError(reason.message, { kind, timeout, cause: reason });
  }
  const fromTimeout = (reason as { name?: unknown } | null | undefined)?.name === 'TimeoutError';
  return new (fromTimeout ? TimeoutError : AbortError)(undefined, { cause: reason });
}

const streamFailures = (): WeakSet<IoError> => acrossCopies('streamFailures', () => new WeakSet());

/**
 * Returns `error`, noted as a source's or sink's own. Even if it is of one of our classes, as when
 * a stream was destroyed with one, it then passes through without counts being written on it.
 */
export function passThrough(error: unknown): unknown {
  if (error instanceof IoError) streamFailures().add(error);
  return error;
}

/**
 * Whether `error` only interrupted a call, and so may be given that call's counts: an abort, timeout
 * or close, or one of the class `also`, that is not a stream's own failure.
 */
export function isInterruption(
  error: unknown,
  also?: typeof IoError | (new (...args: never[]) => IoError),
): error is IoError {
  const interrupts =
    error instanceof AbortError ||
    error instanceof TimeoutError ||
    error instanceof ClosedError ||
    (also !== undefined && error instanceof also);
  return interrupts && !streamFailures().has(error);
}

/** Whether `error` was made for this call, and is to say how far it got. */
export function carriesCounts(error: unknown): error is IoError {
  if (error instanceof LimitError && error.bytesWritten === undefined) return false;
  return isInterruption(error, LimitError);
}

/** For a limit that a write has met: each layer above then adds what it had written before. */
export function counted(error: LimitError): LimitError {
  return Object.assign(error, { bytesWritten: 0 });
}
