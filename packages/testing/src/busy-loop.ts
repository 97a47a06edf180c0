/**
 * Awaits `call` again and again, with a signal that a timer aborts after 5 ms, and rejects as the
 * call does. It resolves if that timer has had no turn in 2,000 calls of 0.25 ms or more each.
 */
export async function loopUntilAborted(
  call: (options: { signal: AbortSignal }) => Promise<unknown>,
): Promise<void> {
  const options = { signal: AbortSignal.timeout(5) };
  for (let calls = 0; calls < 2000; calls++) {
    await call(options);
    for (const stop = performance.now() + 0.25; performance.now() < stop;);
  }
}
