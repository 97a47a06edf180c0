import {
  adoptWrapper,
  cancelAutoDestroy,
  isParserPaused,
  serverOf,
  socketBehind,
  type StreamWrapper,
} from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';

const CONNECTING_EVENTS = ['lookup', 'connect', 'ready'];
const TLS_EVENTS = ['secureConnect', 'session'];
const TLS_PROPERTIES = [
  'alpnProtocol',
  'authorizationError',
  'authorized',
  'encrypted',
  'servername',
];

/** What makes a `Duplex` pass for the socket that it stands in for, apart from moving bytes. */
export abstract class SocketFacade extends Duplex {
  protected readonly underlying: Socket;
  server: unknown;
  timeout: number | undefined;
  /** Set if TLS or HTTP/2 runs on top of it. */
  wrapper: StreamWrapper | undefined;

  constructor(inner: Duplex) {
    const { allowHalfOpen, readableHighWaterMark, writableHighWaterMark } = inner;
    super({
      allowHalfOpen,
      readableHighWaterMark,
      writableHighWaterMark,
      // As on a socket: strings stay strings, and 'close' comes when the descriptor is closed.
      decodeStrings: false,
      emitClose: false,
    });
    const socket = (this.underlying = socketBehind(inner) as Socket);
    this.server = serverOf(socket);
    this.timeout = socket.timeout;
    if (socket.connecting) this.#forwardEvents(CONNECTING_EVENTS);
    if ('encrypted' in socket) this.#forwardTls();
  }

  get remoteAddress(): string | undefined {
    return this.underlying.remoteAddress;
  }

  get remoteFamily(): string | undefined {
    return this.underlying.remoteFamily;
  }

  get remotePort(): number | undefined {
    return this.underlying.remotePort;
  }

  get localAddress(): string | undefined {
    return this.underlying.localAddress;
  }

  get localFamily(): string | undefined {
    return this.underlying.localFamily;
  }

  get localPort(): number | undefined {
    return this.underlying.localPort;
  }

  get connecting(): boolean {
    return this.underlying.connecting;
  }

  get pending(): boolean {
    return this.underlying.pending;
  }

  get readyState(): string {
    if (this.underlying.connecting) return 'opening';
    if (this.readable) return this.writable ? 'open' : 'readOnly';
    return this.writable ? 'writeOnly' : 'closed';
  }

  get bufferSize(): number {
    return this.writableLength;
  }

  address(): ReturnType<Socket['address']> {
    return this.underlying.address();
  }

  setTimeout(timeout: number, onTimeout?: () => void): this {
    this.underlying.setTimeout(timeout);
    this.timeout = timeout;
    if (onTimeout) this[timeout === 0 ? 'off' : 'once']('timeout', onTimeout);
    return this;
  }

  setNoDelay(enable?: boolean): this {
    this.underlying.setNoDelay(enable);
    return this;
  }

  setKeepAlive(...settings: Parameters<Socket['setKeepAlive']>): this {
    this.underlying.setKeepAlive(...settings);
    return this;
  }

  ref(): this {
    this.underlying.ref();
    return this;
  }

  unref(): this {
    this.underlying.unref();
    return this;
  }

  destroySoon(): void {
    if (this.writable) this.end();
    if (this.writableFinished) this.destroy();
    else this.once('finish', () => this.destroy());
  }

  resetAndDestroy(): this {
    this.underlying.resetAndDestroy();
    return this.destroy();
  }

  override resume(): this {
    if (isParserPaused(this)) return this;
    if (this.readableFlowing === false)
      this.wrapper = adoptWrapper(this, this.underlying) ?? this.wrapper;
    return super.resume();
  }

  protected endInput(): void {
    if (this.wrapper) {
      // The layer above may still have bytes to write, or unread ones. It ends and destroys this.
      // Not set sooner, as TLS takes its own `allowHalfOpen` from here.
      this.allowHalfOpen = true;
      cancelAutoDestroy(this);
    }
    this.push(null);
    // As a socket does, so that 'end' comes even if nobody reads.
    this.read(0);
  }

  #forwardEvents(events: readonly string[]): void {
    for (const event of events) {
      this.underlying.on(event, (...args: unknown[]) => this.emit(event, ...args));
    }
  }

  /** On the instance, as code tells a secure socket by these members being there. */
  #forwardTls(): void {
    const members = this.underlying as unknown as Record<string, unknown>;
    this.#forwardEvents(TLS_EVENTS);
    for (const name of TLS_PROPERTIES) {
      Object.defineProperty(this, name, { configurable: true, get: () => members[name] });
    }
    for (const name of Object.keys(Object.getPrototypeOf(members) as object)) {
      const method = name in this || name.startsWith('_') ? undefined : members[name];
      if (typeof method === 'function') Object.assign(this, { [name]: method.bind(members) });
    }
  }
}
