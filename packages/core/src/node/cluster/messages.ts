// What a worker and its primary say to each other. In a rolling restart the workers are of a later
// release than the primary, so these shapes are frozen, and so are each ledger's numbers.

/**
 * A limit's call: its number in its process, its key, when its setting (a cap, or a rate and a burst)
 * was set, that setting, and the numbers for the key's ledger.
 */
export type Call = [link: number, key: string, setAt: number, setting: number[], args: number[]];

/** The setting in force, and the numbers from the ledger. */
export type Reply = [setAt: number, setting: number[], results: number[]];

/** In order: calls, and the numbers of limits that have closed. Even an empty one is answered. */
export interface ToPrimary {
  readonly requests: (Call | number)[];
}

/** A reply for each call, in order, and the numbers of the limits that should call again. */
export interface ToWorker {
  readonly replies: Reply[];
  readonly news: number[];
}

/** Undoes what JSON does to `Infinity`. */
export function restoreInfinity(numbers: (number | null)[]): number[] {
  for (let index = 0; index < numbers.length; index++) numbers[index] ??= Infinity;
  return numbers as number[];
}
