import { executionAsyncResource } from 'node:async_hooks';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';

type Handle = Record<string | symbol, unknown>;

/**
 * TLS and HTTP/2 put a handle of their own on a stream that is no socket, and ask that for the
 * addresses, which it lacks. It resumes the stream as it is made, and is the async resource of that
 * call. That is the only way to it that works whichever server or client does the wrapping.
 *
 * If the handle of `standIn` is the caller, this lets it answer for `socket`, and returns true.
 */
export function equipHandle(standIn: Duplex, socket: Socket): boolean {
  const handle = executionAsyncResource() as Handle;
  if (handle.isStreamBase !== true || 'getpeername' in handle) return false;
  const ownsStandIn = (key: symbol): boolean => (handle[key] as Handle | null)?.stream === standIn;
  if (!Object.getOwnPropertySymbols(handle).some(ownsStandIn)) return false;

  Object.assign(handle, {
    getpeername(out: object): number {
      const { remoteAddress: address, remoteFamily: family, remotePort: port } = socket;
      Object.assign(out, { address, family, port });
      return address === undefined ? -1 : 0;
    },
    getsockname: (out: object) => void Object.assign(out, socket.address()),
    setNoDelay: (enable: boolean) => void socket.setNoDelay(enable),
    setKeepAlive: (enable: boolean, seconds = 0) =>
      void socket.setKeepAlive(enable, seconds * 1000),
    ref: () => void socket.ref(),
    unref: () => void socket.unref(),
  });
  return true;
}
