// The undocumented parts of Node that a watch reads. Nothing public moves during one large write.
import type { ClientRequest, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** The counters of the layer next to the kernel. */
export interface Wire {
  readonly bytesRead: number;
  /** Includes `writeQueueSize`. */
  readonly bytesWritten: number;
  /** Bytes that the kernel has had no room for. */
  readonly writeQueueSize: number;
}

interface Handle extends Partial<Wire> {
  /** False while back-pressure has stopped reads from the kernel. */
  readonly reading?: boolean;
  /** Under TLS, the handle that carries the encrypted bytes. */
  readonly _parent?: Handle | null;
}

/** What Node keeps on a socket or a response, besides what it documents. */
export interface Internals {
  readonly _handle?: Handle | null;
  readonly _readableState?: { readonly ended: boolean };
  readonly _httpMessage?: ServerResponse | ClientRequest | null;
  readonly _expect_continue?: boolean;
  readonly _sent100?: boolean;
}

export function internalsOf<T extends Socket | ServerResponse>(value: T): T & Internals {
  return value;
}

/** Whether the end of the input has come. `readableEnded` waits until all before it is read. */
export function hasReceivedEnd(socket: Socket): boolean {
  return internalsOf(socket)._readableState?.ended ?? socket.readableEnded;
}

export function wireOf(socket: Socket): Wire {
  const outer = internalsOf(socket)._handle;
  const handle = outer?._parent ?? outer;
  // Asked with `in`, as each of these getters is a native call.
  if (handle && 'writeQueueSize' in handle) return handle as Wire;
  const { bytesRead, bytesWritten, writableLength } = socket;
  return { bytesRead, bytesWritten, writeQueueSize: writableLength };
}
