import type { EventEmitter } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ServerHttp2Session, ServerHttp2Stream } from 'node:http2';
import type { Server, Socket } from 'node:net';

/** Left out are those that tell how the bytes were cut up or paced, such as `'data'` and `'drain'`. */
const ENDINGS = new Set(['end', 'finish', 'aborted', 'timeout', 'goaway', 'error', 'close']);
const UNINTERESTING = new Set(['newListener', 'removeListener', 'listening']);

function describe(event: string, [first]: unknown[]): string {
  if (first instanceof Error) return `${event} ${(first as NodeJS.ErrnoException).code}`;
  return typeof first === 'boolean' || typeof first === 'number' ? `${event} ${first}` : event;
}

/**
 * What an app could hear from a server, and from the sockets, sessions and messages that it hands
 * out. It adds no listener, as those change what a server does. Make it before attaching any guard.
 */
export class ServerLog {
  /** In order, for each emitter. */
  readonly events: Record<string, string[]> = {};
  /** As the app gets them: under TLS, the secure ones. */
  readonly sockets: Socket[] = [];
  readonly responses: ServerResponse[] = [];
  readonly sessions: ServerHttp2Session[] = [];
  readonly streams: ServerHttp2Stream[] = [];
  readonly #counts = new Map<string, number>();

  constructor(server: Server) {
    const accepts = 'setSecureContext' in server ? 'secureConnection' : 'connection';
    this.#follow('server', server, (event, [first, second]) => {
      if (event === accepts) this.#add('socket', this.sockets, first);
      if (event === 'session') this.#add('session', this.sessions, first);
      if (event === 'stream') this.#add('stream', this.streams, first);
      if (event === 'request' && (first as IncomingMessage).httpVersionMajor === 1) {
        this.#add('request', [], first);
        this.#add('response', this.responses, second);
      }
      return !UNINTERESTING.has(event);
    });
  }

  /** Whether the server has emitted `event`. */
  has(event: string): boolean {
    return this.events['server 1']!.some((entry) => entry.split(' ')[0] === event);
  }

  #add(name: string, list: unknown[], emitter: unknown): void {
    list.push(emitter);
    this.#follow(name, emitter as EventEmitter, (event) => ENDINGS.has(event));
  }

  #follow(
    name: string,
    emitter: EventEmitter,
    isWanted: (event: string, args: unknown[]) => boolean,
  ): void {
    const count = (this.#counts.get(name) ?? 0) + 1;
    this.#counts.set(name, count);
    const events: string[] = (this.events[`${name} ${count}`] = []);
    const emit = emitter.emit.bind(emitter);
    emitter.emit = (event, ...args: unknown[]) => {
      if (typeof event === 'string' && isWanted(event, args)) events.push(describe(event, args));
      return emit(event, ...args);
    };
  }
}
