import type * as Diagnostics from 'node:diagnostics_channel';
import { nextTick } from '../../cancel/event-loop.ts';
import { TimeoutError } from '../../errors.ts';
import { builtin } from '../../support/builtin.ts';
import { checkDuration, checkOptional, checkOptions, wrongType } from '../../support/check.ts';
import { noop } from '../../support/noop.ts';
import { CallTimer, MOST_EXTRA_TIMEOUTS } from './call-timer.ts';
import { type Evaluate, evaluatorOf, ignoreErrorEvents, type RedisClient } from './client.ts';
import { followFailover, isNodeRedisCluster } from './node-redis-cluster.ts';
import type { RedisScript } from './script.ts';

/** What every limit on Redis takes. */
export interface RedisOptions {
  /** Names the limit: all processes that use this key share it. */
  key: string;
  /** Starts every Redis key. Default `'x'`. */
  prefix?: string | undefined;
  /**
   * Milliseconds after which an unanswered call counts as an outage. Default 500. The measured round
   * trip is added, up to twice this, which is also what is added before the first answer.
   */
  commandTimeout?: number | undefined;
  /** During an outage: keep to a local limit (the default), or let nothing new through. */
  outagePolicy?: 'fallback' | 'hold' | undefined;
  /** Told once when an outage starts, with its cause, in the async context of the constructor. */
  onOutage?: ((error: unknown) => void) | undefined;
  /** Told when Redis answers again, in that context too. */
  onRecovery?: (() => void) | undefined;
}

/** One limit's use of a Redis client: its keys, its calls, and whether there is an outage. */
export class RedisLink {
  readonly outagePolicy: 'fallback' | 'hold';
  readonly #client: RedisClient;
  readonly #evaluate: Evaluate;
  readonly #options: RedisOptions;
  readonly #keyStem: string;
  /** How messages on the diagnostics channels name this limit. */
  readonly #name: { readonly kind: string; readonly key: string };
  readonly #timeout: number;
  readonly #timer: CallTimer;
  #stopIgnoringErrors: (() => void) | undefined;
  #silenced = false;
  #down = false;
  #mayBeSlowUntil = -Infinity;

  /** Keys are `<prefix>:<format>:{<key>}:<name>`, where `format` is such as `'throttle:v1'`. */
  constructor(client: RedisClient, format: string, options: RedisOptions) {
    this.#client = client;
    this.#evaluate = evaluatorOf(client);
    checkOptions(options);
    const { key, prefix = 'x', commandTimeout = 500, outagePolicy = 'fallback' } = options;
    this.#keyStem = `${checkKeyPart('prefix', prefix)}:${format}:{${checkKeyPart('key', key)}}:`;
    this.#name = { kind: format.split(':')[0]!, key };
    this.#timeout = checkDuration('commandTimeout', commandTimeout);
    if (outagePolicy !== 'fallback' && outagePolicy !== 'hold') {
      throw wrongType('outagePolicy', "'fallback' or 'hold'", outagePolicy);
    }
    checkOptional('onOutage', options.onOutage, 'function');
    checkOptional('onRecovery', options.onRecovery, 'function');
    this.outagePolicy = outagePolicy;
    this.#options = { ...options };
    this.#timer = CallTimer.of(client);
    this.#stopIgnoringErrors = ignoreErrorEvents(client);
  }

  /** From a failed call until the next one that succeeds. */
  get down(): boolean {
    return this.#down;
  }

  /** Whether the outage is a timeout, and so recent that Redis may still be answering, only later. */
  get mayBeSlow(): boolean {
    return performance.now() < this.#mayBeSlowUntil;
  }

  /** The milliseconds that an answer usually takes. */
  get roundTrip(): number {
    return this.#timer.roundTrips.usual;
  }

  /**
   * Runs `script` on this limit's keys of the given `names`, which share a hash slot. It rejects
   * with the client's error or a `TimeoutError`. A call that timed out may still run, later or
   * twice, so a script must be safe to repeat. The callbacks run in the async context of this call.
   */
  async run(
    script: RedisScript,
    names: readonly string[],
    args: readonly (string | number)[],
  ): Promise<string[]> {
    const keys = names.map((name) => this.#keyStem + name);
    try {
      const send = (): Promise<string[]> => script.run(this.#evaluate, keys, args.map(String));
      const reply = await this.#timer.run(send, this.#timeout);
      this.#setDown(false);
      return reply;
    } catch (error) {
      if (isNodeRedisCluster(this.#client)) followFailover(this.#client, keys[0]!).catch(noop);
      this.#setDown(true, error);
      throw error;
    }
  }

  /** Stops reporting outages and recoveries. */
  silence(): void {
    this.#silenced = true;
  }

  /** Silences it, and takes our listener off the client. Can be repeated. */
  close(): void {
    this.silence();
    this.#stopIgnoringErrors?.();
    this.#stopIgnoringErrors = undefined;
  }

  #setDown(down: boolean, error?: unknown): void {
    if (down === this.#down) return;
    this.#down = down;
    // Until the call that timed out has had all the extra time that a far Redis is given.
    const doubt = error instanceof TimeoutError ? this.#timeout * MOST_EXTRA_TIMEOUTS : 0;
    this.#mayBeSlowUntil = performance.now() + doubt;
    if (this.#silenced) return;
    // Outside the call, which must not fail by what a callback throws.
    nextTick(() => {
      const diagnostics = builtin<typeof Diagnostics>('node:diagnostics_channel');
      if (down) {
        diagnostics?.channel('x:redis:outage').publish({ ...this.#name, error });
        this.#options.onOutage?.(error);
      } else {
        diagnostics?.channel('x:redis:recovery').publish({ ...this.#name });
        this.#options.onRecovery?.();
      }
    });
  }
}

function checkKeyPart(name: string, value: unknown): string {
  // Braces would change which part of a key picks its hash slot.
  if (typeof value === 'string' && /^[^{}]+$/.test(value)) return value;
  throw wrongType(name, 'a non-empty string without braces', value);
}
