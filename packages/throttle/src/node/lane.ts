import { type ExactRate, UNLIMITED } from '../rate.ts';
import { Group } from '../schedule/group.ts';
import { Share } from '../schedule/share.ts';

/** The limits on one direction of a server: over all, under that by client, then by connection. */
export class Lane {
  readonly #overall: Share;
  readonly #clients = new Group(() => this.#newClient());
  readonly #connections = new Map<Share, unknown>();
  #perClient = UNLIMITED;
  #perConnection = UNLIMITED;

  constructor(overall: Share) {
    this.#overall = overall;
  }

  /** How many clients have a connection. */
  get clients(): number {
    return this.#clients.held;
  }

  /** The share of a new connection. A `key` of `undefined` belongs to no client. */
  join(key: unknown): Share {
    const parent = key === undefined ? this.#overall : this.#clients.hold(key);
    const share = new Share(this.#perConnection, parent);
    this.#connections.set(share, key);
    return share;
  }

  leave(share: Share): void {
    const key = this.#connections.get(share);
    this.#connections.delete(share);
    if (key !== undefined) this.#clients.release(key);
  }

  setPerClient(rate: ExactRate): void {
    this.#perClient = rate;
    this.#clients.update((share) => share.setRate(rate));
  }

  setPerConnection(rate: ExactRate): void {
    this.#perConnection = rate;
    for (const share of this.#connections.keys()) share.setRate(rate);
  }

  /** Forgets all connections and clients. */
  clear(): void {
    this.#connections.clear();
    this.#clients.clear();
  }

  #newClient(): Share {
    const share = new Share(this.#perClient, this.#overall);
    // A client is only a cap: it is connections that get equal parts of the server's limit.
    share.ownWeight = undefined;
    return share;
  }
}
