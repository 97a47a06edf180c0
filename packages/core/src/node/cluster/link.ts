import { Alarm } from '../../cancel/alarm.ts';
import { Fifo } from '../../support/fifo.ts';
import { RoundTrips } from '../store/round-trips.ts';
import {
  type Call,
  type Reply,
  restoreInfinity,
  type ToPrimary,
  type ToWorker,
} from './messages.ts';

/**
 * Messages cost the primary far more than the calls in them. So a worker with many limits leaves a gap
 * between two messages, to gather calls: this many milliseconds for each limit, up to the longest gap.
 */
const GAP_PER_LIMIT = 0.05;
const LONGEST_GAP = 10;

/** One limit's calls to the primary. */
export interface ClusterLink {
  /** The milliseconds that an answer usually takes. */
  readonly roundTrip: number;
  /** Rejects, with the reason, only if the primary does not serve or the worker has disconnected. */
  call(setAt: number, setting: number[], args: number[]): Promise<Reply>;
  /** Has the primary forget this limit. Can be repeated, and a later call is still answered. */
  close(): void;
}

interface PendingCall {
  readonly calledAt: number;
  readonly resolve: (reply: Reply) => void;
  readonly reject: (reason: unknown) => void;
}

/** A process's side of its exchange with the primary, which all its limits of one kind share. */
export class PrimaryClient {
  readonly #send: (message: ToPrimary) => void;
  readonly #isRemote: boolean;
  /** The `onNews` of each open link, by its number. */
  readonly #listeners = new Map<number, () => void>();
  readonly #pending = new Fifo<PendingCall>();
  readonly #roundTrips = new RoundTrips();
  readonly #gap = new Alarm(() => this.#flush(), { keepAlive: false });
  #requests: (Call | number)[] = [];
  #sentAt = -Infinity;
  #links = 0;
  /** Calls wait while it is `'unknown'`, and fail with it while it is an error. */
  #state: 'unknown' | 'served' | Error = 'unknown';

  constructor(send: (message: ToPrimary) => void, isRemote: boolean) {
    this.#send = send;
    this.#isRemote = isRemote;
  }

  open(key: string, onNews: () => void): ClusterLink {
    const link = ++this.#links;
    const roundTrips = this.#roundTrips;
    this.#listeners.set(link, onNews);
    return {
      get roundTrip() {
        return roundTrips.usual;
      },
      call: (setAt, setting, args) => this.#call([link, key, setAt, setting, args]),
      close: () => void (this.#listeners.delete(link) && this.#request(link)),
    };
  }

  /** Any message shows that the primary serves. */
  receive({ replies, news }: ToWorker): void {
    if (this.#state !== 'served') {
      this.#state = 'served';
      this.#flush();
    }
    for (const reply of replies) {
      const call = this.#pending.shift()!;
      this.#roundTrips.add(call.calledAt);
      call.resolve([reply[0], restoreInfinity(reply[1]), restoreInfinity(reply[2])]);
    }
    for (const link of news) this.#listeners.get(link)?.();
  }

  /** Rejects the calls under way, and later ones. Every limit is asked to call, and so learns of it. */
  fail(reason: Error): void {
    this.#state = reason;
    this.#requests = [];
    while (this.#pending.size > 0) this.#pending.shift()!.reject(reason);
    for (const onNews of this.#listeners.values()) onNews();
  }

  #call(call: Call): Promise<Reply> {
    if (typeof this.#state === 'object') return Promise.reject(this.#state);
    this.#request(call);
    // A call makes its limit a member, so a closed one must leave again.
    if (!this.#listeners.has(call[0])) this.#request(call[0]);
    return new Promise((resolve, reject) => {
      this.#pending.push({ calledAt: performance.now(), resolve, reject });
    });
  }

  #request(request: Call | number): void {
    if (typeof this.#state === 'object' || this.#requests.push(request) > 1) return;
    const gap = Math.min(Math.floor(this.#listeners.size * GAP_PER_LIMIT), LONGEST_GAP);
    const sendAt = this.#sentAt + gap;
    if (this.#isRemote && sendAt > performance.now()) this.#gap.setAt(sendAt);
    else void Promise.resolve().then(() => this.#flush());
  }

  #flush(): void {
    if (this.#state !== 'served' || this.#requests.length === 0) return;
    const requests = this.#requests;
    this.#requests = [];
    this.#sentAt = performance.now();
    this.#send({ requests });
  }
}
