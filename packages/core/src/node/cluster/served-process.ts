import type { KeyRecord, KeyTable, Member } from './key-table.ts';
import { type Call, restoreInfinity, type ToPrimary, type ToWorker } from './messages.ts';

interface JoinedMember extends Member {
  readonly record: KeyRecord;
  notifiedAt: number;
}

/** The primary's side of its exchange with one process: a worker, or the primary itself. */
export class ServedProcess {
  readonly #table: KeyTable;
  readonly #send: (message: ToWorker) => void;
  /** By the number of their link. */
  readonly #members = new Map<number, JoinedMember>();
  #outgoing: ToWorker | undefined;
  #isConnected = true;

  constructor(table: KeyTable, send: (message: ToWorker) => void) {
    this.#table = table;
    this.#send = send;
  }

  receive({ requests }: ToPrimary): void {
    // The last messages of a process can be read after its exit.
    if (!this.#isConnected) return;
    const { replies } = this.#nextMessage();
    for (const request of requests) {
      if (typeof request === 'number') {
        this.#leave(request);
      } else {
        const member = this.#members.get(request[0]) ?? this.#join(request);
        const [, , setAt, setting, args] = request;
        replies.push(
          member.record.call(member, setAt, restoreInfinity(setting), restoreInfinity(args)),
        );
        member.notifiedAt = Infinity;
      }
    }
  }

  /** It may still have connections open, so its limits stay members until it exits. */
  disconnect(): void {
    this.#isConnected = false;
    for (const member of this.#members.values()) member.record.ledger.disconnect?.(member);
  }

  exit(): void {
    this.#isConnected = false;
    for (const link of this.#members.keys()) this.#leave(link);
  }

  #join([link, key]: Call): JoinedMember {
    const member: JoinedMember = {
      record: this.#table.recordOf(key),
      notifiedAt: Infinity,
      notify: () => {
        if (member.notifiedAt < Infinity || !this.#isConnected) return;
        member.notifiedAt = performance.now();
        this.#nextMessage().news.push(link);
      },
    };
    member.record.join(member);
    this.#members.set(link, member);
    return member;
  }

  #leave(link: number): void {
    const member = this.#members.get(link);
    this.#members.delete(link);
    member?.record.leave(member);
  }

  /** The message that goes out in a microtask, with all that is put into it until then. */
  #nextMessage(): ToWorker {
    if (this.#outgoing) return this.#outgoing;
    const message: ToWorker = (this.#outgoing = { replies: [], news: [] });
    void Promise.resolve().then(() => {
      this.#outgoing = undefined;
      this.#send(message);
    });
    return message;
  }
}
