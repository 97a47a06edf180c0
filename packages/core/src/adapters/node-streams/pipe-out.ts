import type * as Streams from 'node:stream';
import { builtin } from '../../support/builtin.ts';
import type { NodeStream } from './stream-state.ts';

/** Pipes `source` into a new stream, which gets its errors. Destroying that stops `source`. */
export function pipeOut(source: NodeStream & { abort?(): unknown }): NodeStream {
  const { finished, PassThrough, Readable } = builtin<typeof Streams>('node:stream')!;
  const output = new PassThrough();
  const fail = (error?: Error | null): void => void (error && output.destroy(error));
  source.on('error', fail);
  // `source` may pipe another stream into `output`, and not report that one's failure.
  output.on(
    'pipe',
    (feed) => feed instanceof Readable && finished(feed, { writable: false }, fail),
  );
  output.on('close', () => output.writableEnded || (source.destroy ?? source.abort)?.call(source));
  source.pipe!(output);
  return output;
}
