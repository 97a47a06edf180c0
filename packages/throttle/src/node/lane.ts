import { LongLivedMap } from '@x/core/internal/node';
import { type ExactRate, UNLIMITED } from '../rate.ts';
import { Group } from '../schedule/group.ts';
import { Share } from '../schedule/share.ts';
import type { Account } from './account.ts';

interface Seat {
  readonly key: unknown;
  readonly client: Share | undefined;
  /** The connection's own share, if there is a limit for each. */
  own: Share | undefined;
}

const limits = ({ bytesPerSecond, burst }: ExactRate): boolean =>
  bytesPerSecond < Infinity || burst < Infinity;

function newShare(rate: ExactRate, parent: Share): Share {
  const share = new Share(rate, parent);
  share.burstGrowth = 'server';
  return share;
}

/**
 * The limits on one direction of a server: over all, under that by client, then by connection.
 * Bytes skip a level that sets no limit, as every level adds to the cost of each piece.
 */
export class Lane {
  readonly #overall: Share;
  readonly #clients = new Group(() => this.#newClient());
  readonly #seats = new LongLivedMap<Account, Seat>();
  #perClient = UNLIMITED;
  #perConnection = UNLIMITED;

  constructor(overall: Share) {
    this.#overall = overall;
  }

  get connections(): number {
    return this.#seats.size;
  }

  /** How many clients have a connection. */
  get clients(): number {
    return this.#clients.held;
  }

  /** Puts the account of a new connection under the limits. A `key` of `undefined` is no client. */
  join(account: Account, key: unknown): void {
    const client = key === undefined ? undefined : this.#clients.hold(key);
    const seat = { key, client, own: undefined };
    this.#seats.set(account, seat);
    this.#route(account, seat);
  }

  leave(account: Account): void {
    const seat = this.#seats.get(account);
    this.#seats.delete(account);
    if (seat?.client) this.#clients.release(seat.key);
  }

  setPerClient(rate: ExactRate): void {
    const changesRoutes = limits(rate) !== limits(this.#perClient);
    this.#perClient = rate;
    this.#clients.update((share) => share.setRate(rate));
    if (!changesRoutes) return;
    for (const [account, seat] of this.#seats) if (seat.client) this.#route(account, seat);
  }

  setPerConnection(rate: ExactRate): void {
    this.#perConnection = rate;
    for (const [account, seat] of this.#seats) {
      if (seat.own && limits(rate)) seat.own.setRate(rate);
      else if (seat.own || limits(rate)) this.#route(account, seat);
    }
  }

  /** Lets all connections run free, and forgets them and their clients. */
  clear(): void {
    for (const account of this.#seats.keys()) account.setShare(undefined);
    this.#seats.clear();
    this.#clients.clear();
  }

  #route(account: Account, seat: Seat): void {
    const above = seat.client && limits(this.#perClient) ? seat.client : this.#overall;
    const earlier = seat.own;
    seat.own = limits(this.#perConnection) ? newShare(this.#perConnection, above) : undefined;
    // A move earns no fresh burst.
    if (seat.own && earlier) seat.own.bucket = earlier.bucket;
    account.setShare(seat.own ?? above);
  }

  #newClient(): Share {
    const share = newShare(this.#perClient, this.#overall);
    // A client is only a cap: it is connections that get equal parts of the server's limit.
    share.ownWeight = undefined;
    return share;
  }
}
