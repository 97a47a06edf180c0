import { CapturedStream, type CapturedStreamOptions, queueOf } from './captured-stream.ts';

/**
 * Both directions of a captured connection, for one consumer that alternates between them. They
 * never deadlock: while it waits on one side, pushes to the other do not wait, and past
 * `maxBuffered` are recorded as lost. Two independent consumers want two `CapturedStream`s.
 */
export class CapturedConnection {
  /** What the client sent. */
  readonly client: CapturedStream;
  /** What the server sent. */
  readonly server: CapturedStream;

  /** `options` apply to each side. */
  constructor(options?: CapturedStreamOptions) {
    this.client = new CapturedStream(options);
    this.server = new CapturedStream(options);
    queueOf(this.client).partner = queueOf(this.server);
    queueOf(this.server).partner = queueOf(this.client);
  }
}
