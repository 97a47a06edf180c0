// What lies under one of Node's streams: its lower layers, and the TCP handle at the bottom. It imports
// nothing of Node, as `relay` runs in browsers too. Node documents none of these fields: each function
// says what happens without them, and `node-internals.test.ts` shows that they are there.
import { noop } from './noop.ts';
import { patchMethod } from './patch-method.ts';

/** The native object under a socket, which owns its file descriptor. */
export interface WireHandle {
  /** Under TLS: the handle that carries the encrypted bytes. */
  readonly _parent?: WireHandle | null;
  /** Under TLS: Node's wrapper, when what lies below is a stream and no socket. */
  readonly _parentWrap?: object;
  getpeername?(into: object): number;
  /** Only for TCP. */
  reset?(done: () => void): number;
}

/** Where each layer keeps its `Connection`. Not a WeakMap, as HTTP/2 shows only a Proxy of its socket. */
export const CONNECTION: unique symbol = Symbol('connection');

interface Layer {
  readonly [CONNECTION]?: { readonly readHolds: number; readonly writeHolds: number };
  readonly _handle?: WireHandle | null;
  /** Under TLS: the socket. */
  readonly _parent?: object | null;
  /** In Node's wrapper of a stream, which TLS and HTTP/2 use: that stream. */
  readonly stream?: object;
  /** Of an HTTP/2 stream. */
  readonly session?: { readonly destroyed: boolean; readonly socket?: object };
  readonly connecting?: boolean;
  readonly writableEnded?: boolean;
  readonly destroyed?: boolean;
  readonly closed?: boolean;
  /** Of an HTTP/2 stream. */
  readonly rstCode?: number;
}

/** Bun and Deno implement sockets differently, so a missing field there is no cause for a warning. */
export const isNode = (): boolean => !process.versions.bun && !process.versions.deno;

/** What carries the bytes of a TLS socket, or of Node's wrapper of a stream. */
export function layerBelow<Stream extends object>(layer: Stream): Stream | undefined {
  const { _parent, _handle, stream } = layer as Layer;
  return (_parent ?? _handle?._parentWrap ?? stream) as Stream | undefined;
}

/** The handle next to the kernel, if `socket` has one. */
export function wireHandleOf(socket: object): WireHandle | undefined {
  let handle = (socket as Layer)._handle;
  while (handle?._parent) handle = handle._parent;
  // Tested with `in`, as reading it would be a native call.
  return handle && 'writeQueueSize' in handle ? handle : undefined;
}

/**
 * Whether the kernel knows the connection to be over, which Node learns only by reading or writing.
 * Falls back on `false`.
 */
export function isDisconnected(socket: object): boolean {
  const handle = wireHandleOf(socket);
  if (!handle?.getpeername || !isNode() || (socket as Layer).connecting) return false;
  return handle.getpeername({}) < 0;
}

/**
 * Makes the close of `socket` a TCP reset, also under TLS, where `resetAndDestroy` throws. Its output
 * must not be shutting down, or the descriptor leaks. Without the method, the close is an ordinary one.
 */
export function resetOnClose(socket: object): void {
  const handle = wireHandleOf(socket);
  if (!handle?.reset || !isNode() || (socket as Layer).connecting) return;
  patchMethod(handle, 'close', () => (done) => void handle.reset!((done ?? noop) as () => void));
}

function isHeldBack(layer: Layer | undefined): boolean {
  if (!layer) return false;
  const connection = layer[CONNECTION];
  if (connection) return connection.readHolds + connection.writeHolds > 0;
  return isHeldBack(layer.session?.destroyed === false ? layer.session.socket : layerBelow(layer));
}

/** The connection under any stream. If there is none, nothing is held back and nothing is reset. */
export class Transport {
  readonly #stream: Layer;

  constructor(stream: object) {
    this.#stream = stream;
  }

  /** Whether a throttle is holding its bytes back, in either direction. */
  get isHeldBack(): boolean {
    return isHeldBack(this.#stream);
  }

  /** Whether nothing more can come, beyond what the stream holds already. */
  get isClosed(): boolean {
    return Boolean(this.#stream.destroyed || this.#stream.closed);
  }

  /** Whether it is an HTTP/2 stream that was closed with no error, as a peer may once it has answered. */
  get isClosedWithoutError(): boolean {
    return this.isClosed && this.#stream.rstCode === 0;
  }

  get isTcp(): boolean {
    return wireHandleOf(this.#stream)?.reset !== undefined;
  }

  /**
   * Call it at the end of the input. Before libuv 1.52, a reset that comes in one read with data is
   * reported as an end. A peer that had only ended would leave the connection open until we end too.
   */
  throwIfEndWasReset(): void {
    if (this.#stream.writableEnded || !isDisconnected(this.#stream)) return;
    if (Number(process.versions.uv.split('.')[1]) >= 52) return;
    throw Object.assign(new Error('read ECONNRESET'), { code: 'ECONNRESET', syscall: 'read' });
  }

  /**
   * Makes its close a TCP reset, unless its output has ended. Then the kernel still delivers that, and
   * resets a peer that sends more.
   */
  resetOnClose(): void {
    if (!this.#stream.writableEnded) resetOnClose(this.#stream);
  }
}
