import type { Bytes } from '@x/core';
import { checkBytes, plainBytes } from '@x/core/internal';
import { noop } from './noop.ts';
import { PieceCutter } from './piece-cutter.ts';
import type { Flow } from './schedule/flow.ts';

/**
 * An identity `TransformStream` whose readable side is paced. A transformer could not do it: in
 * the middle of a chunk it hears neither of back-pressure nor of an abort.
 */
export function throttledTransform(flow: Flow): TransformStream<Uint8Array, Bytes> {
  const stream = new TransformStream<Uint8Array, Bytes>();
  const source = stream.readable.getReader();
  const pieces = new PieceCutter(flow);
  const stopped = new AbortController();
  let rest: Bytes = new Uint8Array(0);

  async function nextPiece(): Promise<Bytes | null> {
    while (rest.length === 0) {
      const { done, value } = await source.read();
      if (done) return null;
      checkBytes('chunk', value);
      rest = plainBytes(value);
    }
    const piece = rest.subarray(0, await pieces.acquire(rest, { signal: stopped.signal }));
    rest = rest.subarray(piece.length);
    return piece;
  }

  function stop(reason: unknown): Promise<void> {
    stopped.abort(reason);
    flow.cancel();
    // It rejects if the writable side failed first, which its writer knows.
    return source.cancel(reason).catch(noop);
  }

  const readable = new ReadableStream<Bytes>(
    {
      start(controller) {
        source.closed.catch((reason: unknown) => {
          controller.error(reason);
          return stop(reason);
        });
      },
      async pull(controller) {
        try {
          const piece = await nextPiece();
          if (piece) return controller.enqueue(piece);
          flow.cancel();
          controller.close();
        } catch (error) {
          controller.error(error);
          await stop(error);
        }
      },
      cancel: stop,
    },
    { highWaterMark: 0 },
  );
  return Object.defineProperty(stream, 'readable', { value: readable, enumerable: true });
}
