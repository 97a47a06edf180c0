import type { NodeStream } from './stream-state.ts';

/** The part of an `Http2Stream` that is used here. */
export interface Http2Stream extends NodeStream {
  /** The code that it was reset with. 0 is "no error", and also what it has before any reset. */
  readonly rstCode: number;
  /** Whether it was reset before its output was ended. */
  readonly aborted: boolean;
}

/** `stream` if it is an HTTP/2 stream, or the one under it if it is a request or a response. */
export function http2StreamOf(stream: NodeStream): Http2Stream | undefined {
  const inner = (stream as { stream?: unknown }).stream ?? stream;
  return typeof inner === 'object' && 'rstCode' in inner ? (inner as Http2Stream) : undefined;
}
