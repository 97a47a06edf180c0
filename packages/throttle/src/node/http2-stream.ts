import type { ServerHttp2Stream } from 'node:http2';

const isStream = (value: unknown): value is ServerHttp2Stream =>
  typeof (value as Partial<ServerHttp2Stream> | null | undefined)?.respond === 'function';

/** The HTTP/2 stream that `given` is, or is the request or response of. */
export function http2StreamOf(given: unknown): ServerHttp2Stream | undefined {
  const stream = (given as { stream?: unknown } | null | undefined)?.stream;
  if (isStream(stream)) return stream;
  return isStream(given) ? given : undefined;
}
