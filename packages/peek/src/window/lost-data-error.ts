import { type Bytes, IoError } from '@x/core';

/** A captured stream has a gap. */
export class LostDataError extends IoError {
  /** @internal */
  static readonly code = 'ERR_LOST_DATA';
  override readonly name = 'LostDataError';
  readonly code = 'ERR_LOST_DATA';
  /** How many bytes are missing. */
  readonly lost: number;
  /** The bytes before the gap, of the line, frame, exact read or peek that it cut short. */
  readonly partial: Bytes;

  constructor(message: string, details: { lost: number; partial?: Bytes | undefined }) {
    super(message);
    this.lost = details.lost;
    this.partial = details.partial ?? new Uint8Array(0);
  }
}
