/** `queueMicrotask`, even under fake timers, which put a `clock` on what they replace. */
export function nextMicrotask(callback: () => void): void {
  if ('clock' in queueMicrotask) void Promise.resolve().then(callback);
  else queueMicrotask(callback);
}
