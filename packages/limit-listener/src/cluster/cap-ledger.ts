import { Alarm } from '@x/core/internal';
import type { Ledger, Member } from '@x/core/internal/store';

/**
 * Milliseconds for which free permits are kept for a worker whose turn it is. Then it is _passed over_
 * until it calls: the permits go to the next in line, and its callers keep their places.
 */
const PATIENCE = 200;
/**
 * A worker that has taken more milliseconds than this to call is _slow_. Only one permit is kept for
 * it, so that it holds up few others. That one is kept for twice its delay, so that it is not starved.
 */
const SLOW = 30;
const LONGEST_PATIENCE = 1000;
/** Milliseconds for which a delay is remembered. */
const DELAY_MEMORY = 2000;

/** `held` and `tries` are a `Demand`'s. `tickets` is how many of its callers have ever waited, and `ended` those that wait no more. */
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
  /** The longest that it has taken of late to call when asked, and when that was. */
  delay: number;
  delayAt: number;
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

  call(member: Member, args: readonly number[], setting: readonly number[]): Results {
    const [held, tries, tickets, ...ended] = args as Arguments;
    const account = this.#accounts.get(member) ?? this.#open(member);
    const time = performance.now();
    this.#max = setting[0]!;
    noteDelay(account, time);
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
    let waiting = 0;
    for (const each of this.#accounts.values()) {
      // Servers close idle connections while anyone waits. Those who were passed over would not take
      // the permits, so they do not count.
      if (each === account || time < passedOverAt(each))
        waiting += each.tickets.size - each.granted.length;
    }
    return [granted, this.#accounts.size, this.#active, waiting, Math.floor(time)];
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
    const account = {
      member,
      held: 0,
      tickets: new Map(),
      nextTicket: 0,
      granted: [],
      delay: 0,
      delayAt: 0,
    };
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
    let nextPassOverAt = Infinity;
    const slowWithPermit: Account[] = [];
    for (const ticket of this.#line) {
      if (free === 0) break;
      const { account } = ticket;
      if (account === caller) {
        ticket.isGranted = true;
        caller.granted.push(ticket);
      } else {
        if (ticket.isGranted || time >= passedOverAt(account)) continue;
        if (slowWithPermit.includes(account)) continue;
        if (account.delay > SLOW) slowWithPermit.push(account);
        account.member.notify();
        nextPassOverAt = Math.min(nextPassOverAt, passedOverAt(account));
      }
      free--;
    }
    this.#alarm.setAt(nextPassOverAt);
    return free;
  }

  /** A report states all that is held, so the grants of the last answer are in it or were not used. */
  #withdrawGrants(account: Account): void {
    for (const ticket of account.granted) ticket.isGranted = false;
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

function noteDelay(account: Account, time: number): void {
  const delay = time - account.member.notifiedAt;
  // A call that nobody asked for says nothing of how soon it answers.
  if (delay < 0) return;
  if (delay < account.delay && time - account.delayAt < DELAY_MEMORY) return;
  account.delay = delay;
  account.delayAt = time;
}

/** `Infinity` while it has not been asked to call. */
function passedOverAt({ member, delay }: Account): number {
  return member.notifiedAt + Math.min(Math.max(2 * delay, PATIENCE), LONGEST_PATIENCE);
}
