import { executionAsyncResource } from 'node:async_hooks';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';

const PROPERTIES = [
  'autoSelectFamilyAttemptedAddresses',
  'connecting',
  'localAddress',
  'localFamily',
  'localPort',
  'pending',
  'remoteAddress',
  'remoteFamily',
  'remotePort',
  'timeout',
];
const METHODS = ['address', 'ref', 'setKeepAlive', 'setNoDelay', 'unref'];
const TLS_PROPERTIES = [
  'alpnProtocol',
  'authorizationError',
  'authorized',
  'encrypted',
  'servername',
];
const CONNECTING_EVENTS = ['lookup', 'connect', 'ready'];
const TLS_EVENTS = ['secureConnect', 'session'];

type Members = Record<string | symbol, unknown>;

/** What makes a `Duplex` pass for the socket that it stands in for, apart from moving bytes. */
export abstract class SocketFacade extends Duplex {
  static {
    for (const name of PROPERTIES) SocketFacade.#forwardProperty(this.prototype, name);
    for (const name of METHODS) SocketFacade.#forwardMethod(this.prototype, name);
  }

  protected readonly inner: Socket;
  server: unknown;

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
    if (inner.connecting) this.#forwardEvents(CONNECTING_EVENTS);
    if ('encrypted' in inner) this.#forwardTls();
  }

  get readyState(): string {
    if (this.inner.connecting) return 'opening';
    if (this.readable) return this.writable ? 'open' : 'readOnly';
    return this.writable ? 'writeOnly' : 'closed';
  }

  get bufferSize(): number {
    return this.writableLength;
  }

  setTimeout(timeout: number, onTimeout?: () => void): this {
    this.inner.setTimeout(timeout);
    if (onTimeout) this[timeout === 0 ? 'off' : 'once']('timeout', onTimeout);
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

  /**
   * TLS and HTTP/2 put a handle of their own on a stream that is no socket, and ask that for the
   * addresses. It resumes the stream as it is made, which is the one chance to get hold of it,
   * whichever server or client is wrapping this.
   */
  override resume(): this {
    if (this.readableFlowing === false) this.#equip(executionAsyncResource() as Members);
    return super.resume();
  }

  #equip(handle: Members): void {
    if (handle.isStreamBase !== true || 'getpeername' in handle) return;
    const isOurs = (key: symbol): boolean => (handle[key] as Members | null)?.stream === this;
    if (!Object.getOwnPropertySymbols(handle).some(isOurs)) return;
    const { inner } = this;
    Object.assign(handle, {
      getpeername(out: object): number {
        const { remoteAddress: address, remoteFamily: family, remotePort: port } = inner;
        Object.assign(out, { address, family, port });
        return address === undefined ? -1 : 0;
      },
      getsockname: (out: object) => void Object.assign(out, inner.address()),
      setNoDelay: (enable: boolean) => void inner.setNoDelay(enable),
      setKeepAlive: (enable: boolean, seconds = 0) =>
        void inner.setKeepAlive(enable, seconds * 1000),
      ref: () => void inner.ref(),
      unref: () => void inner.unref(),
    });
  }

  #forwardEvents(events: readonly string[]): void {
    for (const event of events) {
      this.inner.on(event, (...args: unknown[]) => this.emit(event, ...args));
    }
  }

  #forwardTls(): void {
    this.#forwardEvents(TLS_EVENTS);
    for (const name of TLS_PROPERTIES) SocketFacade.#forwardProperty(this, name);
    for (const name in this.inner) {
      const isPublicMethod = /^[a-z]/.test(name) && typeof this.#members[name] === 'function';
      if (isPublicMethod && !(name in this)) SocketFacade.#forwardMethod(this, name);
    }
  }

  get #members(): Members {
    return this.inner as unknown as Members;
  }

  static #forwardProperty(target: object, name: string): void {
    Object.defineProperty(target, name, {
      configurable: true,
      get(this: SocketFacade) {
        return this.#members[name];
      },
      // Libraries assign to these, for instance the address that a proxy reported.
      set(this: SocketFacade, value: unknown) {
        Object.defineProperty(this, name, { value, configurable: true, writable: true });
      },
    });
  }

  static #forwardMethod(target: object, name: string): void {
    (target as Members)[name] = function (this: SocketFacade, ...args: unknown[]) {
      const result: unknown = Reflect.apply(this.#members[name] as () => unknown, this.inner, args);
      return result === this.inner ? this : result;
    };
  }
}
