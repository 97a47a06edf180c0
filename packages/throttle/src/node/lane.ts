import { type ExactRate, UNLIMITED } from '../rate.ts';
import { Share } from '../schedule/share.ts';

/** The limits on one direction of a server: over all, under that by client, then by connection. */
export class Lane {
  readonly #overall: Share;
  readonly #clients = new Map<unknown, { readonly share: Share; connections: number }>();
  readonly #connections = new Map<Share, unknown>();
  #perClient = UNLIMITED;
  #perConnection = UNLIMITED;

  constructor(overall: Share) {
    this.#overall = overall;
  }

  get clients(): number {
    return this.#clients.size;
  }

  /** The share of a new connection. A `key` of `undefined` belongs to no client. */
  join(key: unknown): Share {
    const parent = key === undefined ? this.#overall : this.#joinClient(key);
    const share = new Share(this.#perConnection, parent);
    this.#connections.set(share, key);
    return share;
  }

  leave(share: Share): void {
    const key = this.#connections.get(share);
    const client = this.#clients.get(key);
    this.#connections.delete(share);
    if (client && --client.connections === 0) this.#clients.delete(key);
  }

  setPerClient(rate: ExactRate): void {
    this.#perClient = rate;
    for (const { share } of this.#clients.values()) share.setRate(rate);
  }

  setPerConnection(rate: ExactRate): void {
    this.#perConnection = rate;
    for (const share of this.#connections.keys()) share.setRate(rate);
  }

  #joinClient(key: unknown): Share {
    let client = this.#clients.get(key);
    if (!client) {
      client = { share: new Share(this.#perClient, this.#overall), connections: 0 };
      // A client is only a cap: it is connections that get equal parts of the server's limit.
      client.share.ownWeight = undefined;
      this.#clients.set(key, client);
    }
    client.connections++;
    return client.share;
  }
}
