import type { ServerResponse } from 'node:http';
import type { ServerHttp2Session, ServerHttp2Stream } from 'node:http2';
import type { Socket } from 'node:net';

// A property and not a WeakMap, as HTTP/2 shows its socket only through a Proxy.
const CONNECTION = Symbol('connection');

interface Layer {
  [CONNECTION]?: Connection;
  /** Under TLS: the socket. */
  readonly _parent?: Layer | null;
  /** Under TLS: Node's wrapper, when what lies below is a stream and no socket. */
  readonly _handle?: { readonly _parentWrap?: Layer } | null;
  /** In that wrapper, which HTTP/2 uses too: the stream. */
  readonly stream?: Layer;
}

/** A request that is not yet fully answered: its response in HTTP/1, its stream in HTTP/2. */
export type Exchange = ServerResponse | ServerHttp2Stream;

/** What the stages know about one connection, whichever of its layers they were given. */
export class Connection {
  /** The innermost layer, whose counters show what really crossed the wire. */
  readonly accepted: Socket;
  /** The outermost layer so far: `accepted`, a stage's stand-in for it, or a `TLSSocket`. */
  socket: Socket;
  /** Above 0 while a stage itself holds input back, which is then not the peer's doing. */
  readHolds = 0;
  /** Likewise for output. */
  writeHolds = 0;
  /** Set at the first request on a hooked server. `'upgraded'` covers `CONNECT` too. */
  protocol: 'http1' | 'http2' | 'upgraded' | undefined;
  session: ServerHttp2Session | undefined;
  /** Oldest first. `undefined` while there are none. */
  exchanges: Exchange[] | undefined;
  /** When the last exchange ended, its request's body included. Unset while one is under way. */
  answeredAt: number | undefined;
  /** `socket.bytesRead` at that moment. More than that is a new request arriving. */
  bytesReadWhenAnswered = 0;

  constructor(accepted: Socket) {
    this.accepted = this.socket = accepted;
    (accepted as Layer)[CONNECTION] = this;
  }

  /** Makes `socket` the outermost layer. */
  wrapIn(socket: Socket): void {
    (socket as Layer)[CONNECTION] = this;
    this.socket = socket;
  }
}

function find(layer: Layer | null | undefined): Connection | undefined {
  if (!layer) return undefined;
  return layer[CONNECTION] ?? find(layer._parent ?? layer._handle?._parentWrap ?? layer.stream);
}

/** The record of the connection that `socket` is a layer of, made on first use. */
export function connectionOf(socket: Socket): Connection {
  // `valueOf` gets past HTTP/2's Proxy, which throws once its session has gone.
  return find(socket as Layer) ?? new Connection(socket.valueOf() as Socket);
}
