import { AsyncResource } from 'node:async_hooks';
import type { ServerResponse } from 'node:http';
import type { ServerHttp2Session, ServerHttp2Stream } from 'node:http2';
import { type AddressInfo, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { TLSSocket } from 'node:tls';
import { nextTick, nextTurn } from '../../cancel/event-loop.ts';
import { wrongType } from '../../support/check.ts';
import { hasMethods } from '../../support/has-methods.ts';
import { CONNECTION, isDisconnected, isNode, layerBelow } from '../../support/transport.ts';
import { closeConnection, type CloseOptions, lingerOnClose } from './close-connection.ts';
import {
  hasReceivedEnd,
  isOnlyParsedAsHttp,
  onHandshakePause,
  onTlsLayer,
  socketBehind,
  type Wire,
  wireOf,
} from './node-internals.ts';

const TLS_ABOVE = Symbol('TLS above');

type Layer = Duplex & { [CONNECTION]?: Connection; [TLS_ABOVE]?: Duplex };

let followsTls = false;

/** A request that is not yet fully answered: its response in HTTP/1, its stream in HTTP/2. */
export type Exchange = ServerResponse | ServerHttp2Stream;

/**
 * What the stages know about one connection. A connection has _layers_, each a stream on top of the
 * one before: the accepted socket, perhaps a stage's wrapper of it, perhaps a `TLSSocket`. All lead
 * to this one record.
 */
export class Connection {
  /** The innermost layer, whose counters show what really crossed the wire. */
  readonly accepted: Socket;
  /** The outermost layer so far. */
  socket: Socket;
  /** How many stages are holding its input back now. Meanwhile silence is not the peer's fault. */
  readHolds = 0;
  /** How many stages are holding its output back now. */
  writeHolds = 0;
  /** Whether a TLS handshake is waiting for a callback of the app's. */
  handshakePaused = false;
  /** Set at the first request on a server with stages. `'upgraded'` covers `CONNECT` too. */
  protocol: 'http1' | 'http2' | 'upgraded' | undefined;
  session: ServerHttp2Session | undefined;
  /**
   * The requests that are not yet fully answered, oldest first. `undefined` while there are none.
   */
  exchanges: Exchange[] | undefined;
  /** When the last exchange ended, its request's body included. Unset while one is under way. */
  answeredAt: number | undefined;
  /** `socket.bytesRead` at that moment. More than that is a new request arriving. */
  bytesReadWhenAnswered = 0;
  /** Called with each `TLSSocket` that is made on one of its layers. */
  tlsListeners: ((layer: TLSSocket, below: Duplex) => void)[] | undefined;
  // Not `bindContext`, whose closure would add a quarter to idle-conn's memory per connection.
  #context: AsyncResource | undefined;
  #peer: PropertyDescriptorMap | undefined;

  constructor(accepted: Socket) {
    this.accepted = this.socket = accepted;
    (accepted as Layer)[CONNECTION] = this;
    if (!followsTls && !isOnlyParsedAsHttp(accepted)) this.followTls();
  }

  /** The counts of bytes between the process and the kernel, which move even during one large write. */
  get wire(): Wire {
    return wireOf(this.accepted);
  }

  /**
   * Whether the kernel has seen the connection close, which Node learns only by reading or writing.
   */
  get isDisconnected(): boolean {
    return isDisconnected(this.accepted);
  }

  /**
   * Closes it through its outermost layer, after a GOAWAY if it speaks HTTP/2, and without an
   * `'error'` that nobody may listen for. Its descriptor then lingers: see {@link lingerOnClose}.
   */
  close(options: CloseOptions): void {
    closeConnection(this, options);
  }

  /**
   * Keeps the file descriptor open after the connection's close, whoever closes it, so that the
   * kernel can deliver the output that it holds. The server and the stages see an ordinary close,
   * and the descriptor keeps no process alive.
   */
  lingerOnClose(): void {
    lingerOnClose(this);
  }

  /**
   * Makes sure that TLS which is started on it is noticed, by one patch for the whole process. The
   * constructor does this, except for a socket of a plain HTTP server: call it when such a socket
   * is given to the app, as at an upgrade.
   */
  followTls(): void {
    if (!followsTls) onTlsLayer(noteTlsLayer);
    followsTls = true;
  }

  /** Makes the current async context the connection's own. */
  keepContext(): void {
    this.#context = new AsyncResource('x.connection', { requireManualDestroy: true });
  }

  /** Calls `callback` in that context, and not in that of a shared timer or another connection. */
  run<Result>(callback: () => Result): Result {
    return this.#context ? this.#context.runInAsyncScope(callback) : callback();
  }

  /** Makes `socket` the outermost layer. */
  wrapIn(socket: Socket): void {
    (socket as Layer)[CONNECTION] = this;
    this.socket = socket;
    if (this.#peer) Object.defineProperties(socket, this.#peer);
  }

  /** Makes all its layers, present and future, report `peer` as their remote address. */
  setPeer({ address, family, port }: AddressInfo): void {
    this.#peer = {
      remoteAddress: { configurable: true, value: address },
      remoteFamily: { configurable: true, value: family },
      remotePort: { configurable: true, value: port },
    };
    for (const layer of [this.accepted, this.socket]) Object.defineProperties(layer, this.#peer);
  }
}

function find(layer: Layer | undefined): Connection | undefined {
  return layer && (layer[CONNECTION] ?? find(layerBelow(layer)));
}

function noteTlsLayer(layer: TLSSocket, below: Duplex): void {
  const connection = find(below);
  if (!connection) return;
  // The close of `below` would free TLS's handle, after which a call such as `getProtocol` crashes
  // Node.
  if (below.destroyed && isNode()) return nextTick(() => layer.destroy());
  for (const listener of connection.tlsListeners ?? []) listener(layer, below);
  if (!isNode()) return;
  connection.wrapIn(layer);
  onHandshakePause(layer, (paused) => (connection.handshakePaused = paused));
  if (!(below instanceof Socket)) return nextTick(() => emitBuffered(below));
  // TLS has taken over the handle of `below`, so the end of the input must now go to `layer`.
  (below as Layer)[TLS_ABOVE] = layer;
  if (!hasReceivedEnd(below)) return;
  // `below` has read the end of its input already. It would now close itself, before TLS had used
  // the bytes that came first.
  below.allowHalfOpen = true;
  nextTurn(() => endInput(below));
}

/**
 * Empties the buffer of a stream that is no socket, through the `'data'` listener that TLS has put
 * on it. TLS is about to `read` that buffer as well, and under `pauseOnConnect` would get its bytes
 * twice.
 */
function emitBuffered(stream: Duplex): void {
  while (stream.readableLength > 0 && stream.read() !== null);
}

/** Ends the input of `socket` as a FIN would. */
export function endInput(socket: Duplex): void {
  const above = (socket as Layer)[TLS_ABOVE];
  if (above) return endInput(above);
  socket.push(null);
  // So that 'end' comes even if nobody reads.
  socket.read(0);
}

/** The record of the connection that `socket` is a layer of, made on first use. */
export function connectionOf(socket: Socket): Connection {
  const known = find(socket);
  if (known) return known;
  const real = socketBehind(socket);
  return find(real) ?? new Connection(real);
}

/** Gives the record of a socket that a user passed in, if it has one. Throws if it is no socket. */
export function findConnection(socket: Socket): Connection | undefined {
  let real;
  try {
    real = socket && socketBehind(socket);
  } catch {
    // The proxy of a closed HTTP/2 session throws at any touch.
    if (typeof socket === 'object') return undefined;
  }
  if (real && hasMethods<Socket>(real, 'read', 'write')) return find(real);
  throw wrongType('socket', 'a socket, such as request.socket', socket);
}
