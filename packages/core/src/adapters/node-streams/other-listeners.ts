// Someone else's 'data' listener may be on a stream while we read it, as to count its bytes.
import { nextTick } from '../../cancel/event-loop.ts';
import type { NodeStream } from './stream-state.ts';

type Listener = (this: unknown, chunk?: unknown) => void;

/** Wraps `listener`. As with `once`, `removeListener` and `listeners` go by that property. */
interface Filter extends Listener {
  listener: Listener;
  seenBytes: number;
}

function filterOf(listener: Listener): Filter {
  function filter(this: unknown, chunk?: unknown): void {
    if (filter.seenBytes === 0 || !(chunk instanceof Uint8Array)) return listener.call(this, chunk);
    const seen = Math.min(filter.seenBytes, chunk.length);
    filter.seenBytes -= seen;
    if (seen < chunk.length) listener.call(this, chunk.subarray(seen));
  }
  filter.listener = listener;
  filter.seenBytes = 0;
  return filter;
}

/** Hides the next `count` bytes, which are being put back, from `others`, who have seen them. */
export function hideRepeatedBytes(stream: NodeStream, others: unknown[], count: number): void {
  if (others.length === 0) return;
  const listeners = stream.rawListeners?.('data') as Filter[] | undefined;
  // Every listener is removed and added again, to keep their order.
  for (const raw of listeners ?? []) {
    const isFilter = 'seenBytes' in raw;
    const hasSeen = others.includes(isFilter ? raw.listener : raw);
    const replacement = hasSeen && !isFilter ? filterOf(raw) : raw;
    if (hasSeen) replacement.seenBytes += count;
    stream.removeListener('data', raw);
    stream.on('data', replacement);
  }
}

/**
 * Calls `listener` when someone begins to read `stream` or to await its end, before any bytes move.
 *
 * @returns A function that stops listening.
 */
export function onNewConsumer(stream: NodeStream, listener: () => void): () => void {
  let stopped = false;
  const onNewListener = (event: unknown): void => {
    if (event === 'data' || event === 'readable' || event === 'end') listener();
  };
  stream.on('newListener', onNewListener);
  // Not before the 'resume' events that earlier calls have queued.
  nextTick(() => void (stopped || stream.on('resume', listener)));
  return () => {
    stopped = true;
    stream.removeListener('newListener', onNewListener);
    stream.removeListener('resume', listener);
  };
}
