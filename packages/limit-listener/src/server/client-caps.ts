import type { WaitOptions } from '@x/core';
import { Fifo } from '@x/core/internal';
import { LimiterGroup } from '../limiter-group.ts';
import type { Permit } from '../permit.ts';
import type { Admission } from './admission.ts';

/** `maxPerClient`. While that is `Infinity` nothing is counted, so it costs nothing. */
export class ClientCaps {
  /** Those that wait because their client is at its cap, oldest first. */
  readonly #overCap = new Fifo<Admission>();
  #group: LimiterGroup | undefined;

  constructor(max: number) {
    this.restart(max, []);
  }

  /** Of all clients together. */
  get waiting(): number {
    return this.#group?.waiting ?? 0;
  }

  get oldestOverCap(): Admission | undefined {
    return this.#overCap.first;
  }

  waitingOf(client: unknown): number {
    return this.#group && client !== undefined ? this.#group.get(client).waiting : 0;
  }

  /** Counts afresh under `max`, starting with the `active` connections, however many they are. */
  restart(max: number, active: readonly Admission[]): void {
    this.#group = max === Infinity ? undefined : new LimiterGroup(Infinity);
    for (const admission of active) this.tryEnter(admission);
    this.#group?.setMax(max);
  }

  /** Counts `admission` if its client is under its cap. Otherwise notes that it is over. */
  tryEnter(admission: Admission): boolean {
    this.leaveQueue(admission);
    admission.clientPermit?.release();
    const { client } = admission;
    if (!this.#group || client === undefined) return true;
    admission.clientPermit = this.#group.get(client).tryAcquire();
    if (admission.clientPermit) return true;
    admission.placeOverClientCap = this.#overCap.push(admission);
    return false;
  }

  /** For one that {@link tryEnter} found to be over its cap. */
  acquire({ client }: Admission, options: WaitOptions): Promise<Permit> {
    return this.#group!.get(client).acquire(options);
  }

  leaveQueue(admission: Admission): void {
    if (admission.placeOverClientCap) this.#overCap.remove(admission.placeOverClientCap);
    admission.placeOverClientCap = undefined;
  }
}
