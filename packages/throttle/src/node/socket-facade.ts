import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { equipHandle } from './equip-handle.ts';

const CONNECTING_EVENTS = ['lookup', 'connect', 'ready'];
const TLS_EVENTS = ['secureConnect', 'session'];
const TLS_PROPERTIES = [
  'alpnProtocol',
  'authorizationError',
  'authorized',
  'encrypted',
  'servername',
];

interface ReadableInternals {
  readonly _readableState: { autoDestroy: boolean };
}

/** What makes a `Duplex` pass for the socket that it stands in for, apart from moving bytes. */
export abstract class SocketFacade extends Duplex {
  protected readonly inner: Socket;
  server: unknown;
  timeout: number | undefined;
  /** Whether TLS or HTTP/2 runs on top of it. */
  protected isCarrier = false;

  constructor(inner: Socket) {
    const { allowHalfOpen, readableHighWaterMark, writableHighWaterMark } = inner;
    super({
      allowHalfOpen,
      readableHighWaterMark,
      writableHighWaterMark,
      // As on a socket: strings stay strings, and 'close' comes when the descriptor is closed.
      decodeStrings: false,
      emitClose: false,
    });
    this.inner = inner;
    this.server = (inner as { server?: unknown }).server;
    this.timeout = inner.timeout;
    if (inner.connecting) this.#forwardEvents(CONNECTING_EVENTS);
    if ('encrypted' in inner) this.#forwardTls();
  }

  get remoteAddress(): string | undefined {
    return this.inner.remoteAddress;
  }

  get remoteFamily(): string | undefined {
    return this.inner.remoteFamily;
  }

  get remotePort(): number | undefined {
    return this.inner.remotePort;
  }

  get localAddress(): string | undefined {
    return this.inner.localAddress;
  }

  get localFamily(): string | undefined {
    return this.inner.localFamily;
  }

  get localPort(): number | undefined {
    return this.inner.localPort;
  }

  get connecting(): boolean {
    return this.inner.connecting;
  }

  get pending(): boolean {
    return this.inner.pending;
  }

  get readyState(): string {
    if (this.inner.connecting) return 'opening';
    if (this.readable) return this.writable ? 'open' : 'readOnly';
    return this.writable ? 'writeOnly' : 'closed';
  }

  get bufferSize(): number {
    return this.writableLength;
  }

  address(): ReturnType<Socket['address']> {
    return this.inner.address();
  }

  setTimeout(timeout: number, onTimeout?: () => void): this {
    this.inner.setTimeout(timeout);
    this.timeout = timeout;
    if (onTimeout) this[timeout === 0 ? 'off' : 'once']('timeout', onTimeout);
    return this;
  }

  setNoDelay(enable?: boolean): this {
    this.inner.setNoDelay(enable);
    return this;
  }

  setKeepAlive(...settings: Parameters<Socket['setKeepAlive']>): this {
    this.inner.setKeepAlive(...settings);
    return this;
  }

  ref(): this {
    this.inner.ref();
    return this;
  }

  unref(): this {
    this.inner.unref();
    return this;
  }

  destroySoon(): void {
    if (this.writable) this.end();
    if (this.writableFinished) this.destroy();
    else this.once('finish', () => this.destroy());
  }

  resetAndDestroy(): this {
    this.inner.resetAndDestroy();
    return this.destroy();
  }

  override resume(): this {
    if (this.readableFlowing === false && equipHandle(this, this.inner)) this.isCarrier = true;
    return super.resume();
  }

  protected endInput(): void {
    if (this.isCarrier) {
      // The layer above may still have bytes to write, or unread ones. It ends and destroys this.
      // Not set sooner, as TLS takes its own `allowHalfOpen` from here.
      this.allowHalfOpen = true;
      (this as unknown as ReadableInternals)._readableState.autoDestroy = false;
    }
    this.push(null);
    // As a socket does, so that 'end' comes even if nobody reads.
    this.read(0);
  }

  #forwardEvents(events: readonly string[]): void {
    for (const event of events) {
      this.inner.on(event, (...args: unknown[]) => this.emit(event, ...args));
    }
  }

  /** On the instance, as code tells a secure socket by these members being there. */
  #forwardTls(): void {
    const members = this.inner as unknown as Record<string, unknown>;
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
