import { LimiterGroup } from '@x/limit-listener';
import { Throttle, ThrottleGroup } from '@x/throttle';
import { createHash, timingSafeEqual } from 'node:crypto';

export interface Account {
  password: string;
  /** For both directions together, as is `quota`. */
  bytesPerSecond: number;
  /** The most tunnels at once. */
  tunnels: number;
  quota: number;
}

const hash = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Takes as long wherever the two differ. */
export const isSameSecret = (a: string, b: string): boolean => timingSafeEqual(hash(a), hash(b));

/** The limits of each user, and what each has used. */
export class Users {
  /** Counts the bytes of all users. */
  readonly total: Throttle = new Throttle({ bytesPerSecond: Infinity });
  readonly throttles: ThrottleGroup<string>;
  readonly tunnels: LimiterGroup<string>;
  /** Bytes by user. A real service would keep this in its database. */
  readonly usage: Map<string, number> = new Map();
  readonly #accounts: Map<string, Account>;

  constructor(accounts: Record<string, Account>) {
    this.#accounts = new Map(Object.entries(accounts));
    const usedBy = (user: string): number => this.usage.get(user) ?? 0;
    this.tunnels = new LimiterGroup((user) => accounts[user]!.tunnels);
    this.throttles = new ThrottleGroup(
      (user) => {
        const { bytesPerSecond, quota } = accounts[user]!;
        const left = Math.max(quota - usedBy(user), 0);
        return new Throttle({ bytesPerSecond, quota: left, parent: this.total });
      },
      { onUsage: (user, bytes) => this.usage.set(user, usedBy(user) + bytes) },
    );
  }

  readonly isPassword = (user: string, password: string): boolean => {
    const account = this.#accounts.get(user);
    return isSameSecret(password, account?.password ?? '') && account !== undefined;
  };
}
