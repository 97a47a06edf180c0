import {
  bindContext,
  checkDuration,
  checkLimit,
  checkOptional,
  checkOptions,
  wrongType,
} from '@x/core/internal';
import { clientKeyOf, toPredicate } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { hasMethods } from '../has-methods.ts';
import type { LimiterLike } from '../limiter-like.ts';
import { Limiter } from '../limiter.ts';
import { noop } from '../noop.ts';

/**
 * Why a client was turned away.
 *
 * - `'queue-full'`: `maxWaiting` others were waiting, or that limit was lowered.
 * - `'timeout'`: it had waited for `waitTimeout`.
 * - `'draining'`: it came after `drain` was called, or still waited at its timeout.
 * - `'error'`: the limiter is closed or failed, or `clientKey` or `exempt` threw.
 */
export type RefusalReason = 'queue-full' | 'timeout' | 'draining' | 'error';

/** Who was turned away, and why. */
export interface Refusal {
  /** Still open during the callback, so its addresses can be read. */
  readonly socket: Socket;
  /**
   * What `clientKey` gave: by default the remote address. With `ipv6Prefix` it is an IPv4 address,
   * or a network such as `'2001:db8::/64'`.
   */
  readonly client: unknown;
  /** Why. */
  readonly reason: RefusalReason;
  /** For how many milliseconds it had waited. */
  readonly waited: number;
  /** What was thrown, if the reason is `'error'`. */
  readonly error: unknown;
}

/** The limits of `limitServer` that can change while the server runs. */
export interface ServerLimits {
  /** The most connections that are served at once. */
  max?: number | undefined;
  /** The most clients that wait on this server; more are refused. 1,024 by default. */
  maxWaiting?: number | undefined;
  /** Milliseconds after which a waiting client is refused. `Infinity` by default. */
  waitTimeout?: number | undefined;
  /**
   * The most connections of one client that this server serves at once. Its others wait without
   * holding anyone else up. `Infinity` by default.
   */
  maxPerClient?: number | undefined;
}

/** Options of `limitServer`. Give `max` or `limiter`, or neither if `maxPerClient` is cap enough. */
export interface LimitServerOptions<L extends LimiterLike = LimiterLike> extends ServerLimits {
  /** In place of `max`: a cap that is shared with other servers or processes. */
  limiter?: L | undefined;
  /**
   * Says whose connection this is, as a `Map` key, before any of it is read. `undefined` exempts it
   * from `maxPerClient`. By default the remote address.
   */
  clientKey?: ((socket: Socket) => unknown) | undefined;
  /**
   * In place of `clientKey`: IPv6 addresses that share this many leading bits are one client. 128 by
   * default, and 64 is one network. An IPv4-mapped address always counts as its IPv4 address.
   */
  ipv6Prefix?: number | undefined;
  /**
   * Says, before any of it is read, whether a connection goes past the caps, as a health checker's
   * should. It then takes no slot and is in no count. By default none does.
   */
  exempt?: ((socket: Socket) => boolean) | undefined;
  /**
   * Milliseconds that an HTTP connection may rest between requests before it is closed for a client
   * that waits. 100 by default. With `Infinity`, keep-alive is left alone altogether.
   */
  yieldAfter?: number | undefined;
  /** Is called for each client that is turned away, just before its connection is closed. */
  onRefuse?: ((refusal: Refusal) => void) | undefined;
}

/** The limits that a server keeps itself, checked. `max` is kept by its limiter. */
export type OwnLimits = Readonly<Record<Exclude<keyof ServerLimits, 'max'>, number>>;

const DEFAULT_LIMITS: OwnLimits = {
  maxWaiting: 1024,
  waitTimeout: Infinity,
  maxPerClient: Infinity,
};

/** The options, checked and with their defaults. */
export type Settings = {
  readonly [
    Name in Exclude<keyof LimitServerOptions, keyof ServerLimits | 'ipv6Prefix'>
  ]-?: NonNullable<LimitServerOptions[Name]>;
} & { readonly initialLimits: OwnLimits; readonly hasDefaultKey: boolean };

export function settingsOf(options: LimitServerOptions): Settings {
  checkOptions(options);
  const { yieldAfter = 100, exempt, onRefuse = noop } = options;
  checkOptional('exempt', exempt, 'function');
  checkOptional('onRefuse', onRefuse, 'function');
  return {
    limiter: limiterOf(options),
    initialLimits: ownLimitsOf(options, DEFAULT_LIMITS),
    yieldAfter: checkDuration('yieldAfter', yieldAfter),
    clientKey: clientKeyOf(options),
    hasDefaultKey: options.clientKey === undefined && options.ipv6Prefix === undefined,
    exempt: exempt ? toPredicate('exempt', exempt) : () => false,
    onRefuse: bindContext(onRefuse),
  };
}

/** Checks the argument of `setLimits`, and gives `base` with it applied. */
export function checkChanges(changes: ServerLimits, base: OwnLimits): OwnLimits {
  checkOptions(changes);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined || name === 'max' || Object.hasOwn(base, name)) continue;
    throw new TypeError(`setLimits takes max, ${Object.keys(base).join(', ')}, and not ${name}`);
  }
  if (changes.max !== undefined) checkLimit('max', changes.max);
  return ownLimitsOf(changes, base);
}

function ownLimitsOf(changes: ServerLimits, base: OwnLimits): OwnLimits {
  const {
    maxWaiting = base.maxWaiting,
    waitTimeout = base.waitTimeout,
    maxPerClient = base.maxPerClient,
  } = changes;
  return {
    maxWaiting: checkLimit('maxWaiting', maxWaiting),
    waitTimeout: checkDuration('waitTimeout', waitTimeout),
    maxPerClient: checkLimit('maxPerClient', maxPerClient, 1),
  };
}

function limiterOf({ max, limiter, maxPerClient }: LimitServerOptions): LimiterLike {
  if (limiter === undefined) {
    if (max !== undefined) return new Limiter(max);
    if (maxPerClient !== undefined) return new Limiter(Infinity);
    throw new TypeError('options must have max, limiter or maxPerClient');
  }
  if (max !== undefined) throw new TypeError('options must have max or limiter, not both');
  if (limiter && hasMethods<LimiterLike>(limiter, 'acquire', 'tryAcquire', 'setMax'))
    return limiter;
  throw wrongType('limiter', 'a Limiter or a RedisLimiter', limiter);
}
