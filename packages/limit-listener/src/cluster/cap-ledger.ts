import { Alarm } from '@x/core/internal';
import type { Ledger, Member } from '@x/core/internal/store';

/**
 * Milliseconds for which a free permit is kept for a worker whose turn it is. Then it goes to the next
 * in line. The callers of the silent worker keep their places.
 */
const PATIENCE = 200;

/** `tickets` is how many of its callers have ever waited, and `ended` those that wait no more. */
export type Arguments = [held: number, tries: number, tickets: number, ...ended: number[]];
export type Results = [
  granted: number,
  processes: number,
  active: number,
  waiting: number,
  time: number,
];

/** A caller's place in line. */
interface Ticket {
  readonly account: Account;
  /** Whether the last answer had a permit for it. It stays in line until its member says that it ended. */
  isGranted: boolean;
}

/** What one member holds and awaits. */
interface Account {
  readonly member: Member;
  /** As reported, plus what the answer granted. */
  held: number;
  /** Its tickets in line, by their numbers. */
  readonly tickets: Map<number, Ticket>;
  nextTicket: number;
  granted: Ticket[];
}

/**
 * Counts the permits of one key in the primary, and keeps all callers in one line. A permit is only
 * ever granted in an answer, so a worker that does not call takes none.
 */
export class CapLedger implements Ledger {
  readonly timeLeft = 0;
  readonly #accounts = new Map<Member, Account>();
  /** Oldest first. */
  readonly #line = new Set<Ticket>();
  readonly #alarm = new Alarm(() => this.#offerFreePermits(), { keepAlive: false, afterIo: true });
  #max = 0;
  #active = 0;
  /** How many tickets in line have `isGranted`. */
  #granted = 0;

  call(member: Member, args: readonly number[], setting: readonly number[]): Results {
    const [held, tries, tickets, ...ended] = args as Arguments;
    const account = this.#accounts.get(member) ?? this.#open(member);
    this.#max = setting[0]!;
    this.#withdrawGrants(account);
    while (account.nextTicket < tickets) {
      const ticket = { account, isGranted: false };
      account.tickets.set(account.nextTicket++, ticket);
      this.#line.add(ticket);
    }
    for (const number of ended) this.#endTicket(account, number);
    this.#setHeld(account, held);
    const free = this.#offerFreePermits(account);
    const granted = account.granted.length + Math.min(free, tries);
    this.#setHeld(account, held + granted);
    const waiting = this.#line.size - this.#granted;
    return [granted, this.#accounts.size, this.#active, waiting, Math.floor(performance.now())];
  }

  disconnect(member: Member): void {
    this.#endTickets(this.#accounts.get(member)!);
    this.#offerFreePermits();
  }

  leave(member: Member): void {
    const account = this.#accounts.get(member)!;
    this.#accounts.delete(member);
    this.#endTickets(account);
    this.#setHeld(account, 0);
    this.#offerFreePermits();
  }

  #open(member: Member): Account {
    const account = { member, held: 0, tickets: new Map(), nextTicket: 0, granted: [] };
    this.#accounts.set(member, account);
    return account;
  }

  /**
   * The free permits are due to the first in line. It grants those of `caller`, asks the other members
   * to call for theirs, and gives the number that are due to nobody.
   */
  #offerFreePermits(caller?: Account): number {
    const time = performance.now();
    let free = Math.max(this.#max - this.#active, 0);
    let patientUntil = Infinity;
    for (const ticket of this.#line) {
      if (free === 0) break;
      const { member } = ticket.account;
      if (ticket.isGranted || time >= member.notifiedAt + PATIENCE) continue;
      free--;
      if (ticket.account === caller) {
        ticket.isGranted = true;
        caller.granted.push(ticket);
        this.#granted++;
      } else {
        member.notify();
        patientUntil = Math.min(patientUntil, member.notifiedAt + PATIENCE);
      }
    }
    this.#alarm.setAt(patientUntil);
    return free;
  }

  /** A report states all that is held, so the grants of the last answer are in it or were not used. */
  #withdrawGrants(account: Account): void {
    for (const ticket of account.granted) ticket.isGranted = false;
    this.#granted -= account.granted.length;
    account.granted = [];
  }

  #endTickets(account: Account): void {
    this.#withdrawGrants(account);
    for (const number of account.tickets.keys()) this.#endTicket(account, number);
  }

  #endTicket({ tickets }: Account, number: number): void {
    this.#line.delete(tickets.get(number)!);
    tickets.delete(number);
  }

  #setHeld(account: Account, held: number): void {
    this.#active += held - account.held;
    account.held = held;
  }
}
