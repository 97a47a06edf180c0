import { LongLivedMap } from '@x/core/internal/node';
import { type ExactRate, UNLIMITED } from '../rate.ts';
import { Group } from '../schedule/group.ts';
import { Share } from '../schedule/share.ts';
import type { Account } from './account.ts';

/** The limits that one connection is under. */
interface Membership {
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
export class ServerDirection {
  readonly #overall: Share;
  readonly #clients = new Group(() => this.#newClient());
  readonly #memberships = new LongLivedMap<Account, Membership>();
  #perClient = UNLIMITED;
  #perConnection = UNLIMITED;

  constructor(overall: Share) {
    this.#overall = overall;
  }

  get connections(): number {
    return this.#memberships.size;
  }

  /** How many clients have a connection. */
  get clients(): number {
    return this.#clients.held;
  }

  /** Puts the account of a new connection under the limits. A `key` of `undefined` is no client. */
  join(account: Account, key: unknown): void {
    const client = key === undefined ? undefined : this.#clients.hold(key);
    const membership = { key, client, own: undefined };
    this.#memberships.set(account, membership);
    this.#route(account, membership);
  }

  leave(account: Account): void {
    const membership = this.#memberships.get(account);
    this.#memberships.delete(account);
    if (membership?.client) this.#clients.release(membership.key);
  }

  setPerClient(rate: ExactRate): void {
    const changesRoutes = limits(rate) !== limits(this.#perClient);
    this.#perClient = rate;
    this.#clients.update((share) => share.setRate(rate));
    if (!changesRoutes) return;
    for (const [account, membership] of this.#memberships)
      if (membership.client) this.#route(account, membership);
  }

  setPerConnection(rate: ExactRate): void {
    this.#perConnection = rate;
    for (const [account, membership] of this.#memberships) {
      if (membership.own && limits(rate)) membership.own.setRate(rate);
      else if (membership.own || limits(rate)) this.#route(account, membership);
    }
  }

  /** Lets all connections run free, and forgets them and their clients. */
  clear(): void {
    for (const account of this.#memberships.keys()) account.setShare(undefined);
    this.#memberships.clear();
    this.#clients.clear();
  }

  #route(account: Account, membership: Membership): void {
    const above = membership.client && limits(this.#perClient) ? membership.client : this.#overall;
    const earlier = membership.own;
    membership.own = limits(this.#perConnection) ? newShare(this.#perConnection, above) : undefined;
    // A move earns no fresh burst.
    if (membership.own && earlier) membership.own.bucket = earlier.bucket;
    account.setShare(membership.own ?? above);
  }

  #newClient(): Share {
    const share = newShare(this.#perClient, this.#overall);
    // A client is only a cap: it is connections that get equal parts of the server's limit.
    share.ownWeight = undefined;
    return share;
  }
}
