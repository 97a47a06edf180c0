import type * as Streams from 'node:stream';
import { builtin } from '../../support/builtin.ts';
import type { NodeStream } from './stream-state.ts';

/** Whether it has a `pipe` of its own and no other known way to start, as with superagent. */
export function startsOnlyWhenPiped(source: NodeStream): boolean {
  const streams = builtin<typeof Streams>('node:stream');
  // A Writable and an outgoing HTTP message have a `pipe` too, which only fails.
  if (source.read || source._writableState || 'headersSent' in source) return false;
  if (source.resume && source.readable !== undefined) return false;
  return streams !== undefined && source.pipe !== streams.Stream.prototype.pipe;
}
