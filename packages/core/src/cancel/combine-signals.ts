/// <reference lib="esnext.disposable" preserve="true" />
import { checkSignal, wrongType } from '../support/check.ts';
import { onAbort } from './on-abort.ts';

/** The result of {@link combineSignals}. */
export interface CombinedSignal extends Disposable {
  /** Aborts with the reason of the first input that does. */
  readonly signal: AbortSignal;
  /** Stops following the inputs, so that a long-lived one holds nothing. Can be repeated. */
  dispose(): void;
}

/**
 * Like `AbortSignal.any`, which on Node 20 leaks and can lose an `AbortSignal.timeout` to the
 * garbage collector. `undefined` inputs are skipped.
 */
export function combineSignals(signals: readonly (AbortSignal | undefined)[]): CombinedSignal {
  if (!Array.isArray(signals)) throw wrongType('signals', 'an array', signals);
  for (const signal of signals) if (signal !== undefined) checkSignal('signals', signal);

  const controller = new AbortController();
  const stops: (() => void)[] = [];
  const dispose = (): void => {
    for (const stop of stops.splice(0)) stop();
  };
  const abort = (reason: unknown): void => {
    dispose();
    controller.abort(reason);
  };
  for (const signal of signals) {
    if (!controller.signal.aborted) stops.push(onAbort(signal, abort));
  }
  return { signal: controller.signal, dispose, [Symbol.dispose]: dispose };
}
