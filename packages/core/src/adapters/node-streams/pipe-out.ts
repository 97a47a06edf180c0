import type * as Streams from 'node:stream';
import { builtin } from '../../support/builtin.ts';
import type { NodeStream } from './stream-state.ts';

/** Pipes a source that starts only when piped into a stream that fails with it, and whose destruction stops it. */
export function pipeOut(source: NodeStream & { abort?(): unknown }): NodeStream {
  const { finished, PassThrough, Readable } = builtin<typeof Streams>('node:stream')!;
  const output = new PassThrough();
  const fail = (error?: Error | null): void => void (error && output.destroy(error));
  source.on('error', fail);
  // It may pipe in another stream, and not report that one's failure.
  output.on(
    'pipe',
    (feed) => feed instanceof Readable && finished(feed, { writable: false }, fail),
  );
  output.on('close', () => output.writableEnded || (source.destroy ?? source.abort)?.call(source));
  source.pipe!(output);
  return output;
}
