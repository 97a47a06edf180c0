import { AbortError, TimeoutError, type WaitOptions } from '@x/core';
import { describe, expect, it } from 'vitest';
import { rejectionOf } from './waiting.ts';

/** The checks that a subject does not keep, each with the reason that its docs give. */
export type Departures<Checks> = Partial<Record<keyof Checks, string>>;

/** One check of a suite: its title starts with the number of the rule. */
export type Check<Subject> = readonly [title: string, run: (subject: Subject) => Promise<void>];

export function defineSuite<Subject>(
  name: string,
  checks: Record<string, Check<Subject>>,
  subject: Subject,
  departures: Partial<Record<string, string>> = {},
): void {
  describe(name, () => {
    for (const key of Object.keys(departures)) {
      if (!(key in checks)) throw new TypeError(`No check is named ${key}`);
    }
    for (const [key, [title, run]] of Object.entries(checks)) {
      if (!departures[key]) it(title, () => run(subject));
    }
  });
}

/** Cancels a `call` that cannot finish in each way there is, and gives the errors. */
export async function expectCancellable(
  call: (options: WaitOptions) => Promise<unknown>,
): Promise<unknown[]> {
  const reason = new Error('no longer needed');
  const controller = new AbortController();
  const waiting = rejectionOf(call({ signal: controller.signal }));
  setTimeout(() => controller.abort(reason), 2);
  const aborted = [await waiting, await rejectionOf(call({ signal: controller.signal }))];
  for (const error of aborted) {
    expect(error).toBeInstanceOf(AbortError);
    expect((error as Error).cause).toBe(reason);
  }
  const timedOut = [
    await rejectionOf(call({ timeout: 2 })),
    await rejectionOf(call({ signal: AbortSignal.timeout(2) })),
  ];
  for (const error of timedOut) {
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error).toMatchObject({ kind: 'timeout' });
  }
  return [...aborted, ...timedOut];
}

export async function expectRefused(
  call: Promise<unknown>,
  type: typeof RangeError,
  argument: string,
): Promise<void> {
  const error = await rejectionOf(call);
  expect(error).toBeInstanceOf(type);
  expect((error as Error).message).toContain(argument);
}

export async function expectChecksWaitOptions(
  call: (options: WaitOptions) => Promise<unknown>,
): Promise<void> {
  await expectRefused(call({ timeout: NaN }), RangeError, 'timeout');
  await expectRefused(call({ timeout: -1 }), RangeError, 'timeout');
  await expectRefused(call({ timeout: '5' as never }), TypeError, 'timeout');
  await expectRefused(call({ signal: {} as never }), TypeError, 'signal');
}

/** Runs `action` after some microtasks (below 8) or turns of the event loop (from 8). */
export async function atMoment(moment: number, action: () => void): Promise<void> {
  for (let i = 0; i < moment; i++) {
    await (i < 7 ? Promise.resolve() : new Promise((resolve) => setImmediate(resolve)));
  }
  action();
}
