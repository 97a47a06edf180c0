import type { Server, Socket } from 'node:net';
import { onTestFinished } from 'vitest';
import { seededBytes } from '../bytes.ts';
import { listen } from '../fixtures.ts';
import { seededRandom } from '../seeded.js';
import { type ProxyName, startProxy } from '../servers/proxies.js';
import type { ServerKind } from '../servers/server-kinds.ts';
import type { Ask } from '../servers/service.ts';
import type { StackClient } from '../servers/stacks/stack.ts';
import { turns, until } from '../waiting.ts';
import { ServerLog } from './server-log.ts';
import { Wire } from './wire.ts';

/** A kind of server, or a stack. Without a `protocol`, only its own client can speak to it. */
export interface Subject extends Partial<Pick<ServerKind, 'protocol' | 'secure'>> {
  readonly name: string;
  readonly proxy?: ProxyName;
  create(): Server | Promise<Server>;
  connect(port: number, preface?: string): StackClient;
}

/**
 * What a client, and the owner of the server, do. It waits for events and never for time, and leaves
 * no race open on a bare server, so that any difference is a guard's doing.
 */
export interface Script {
  readonly name: string;
  /** About how many bytes it moves, if that is far more than 50,000. */
  readonly bytes?: number;
  readonly suits?: (kind: Subject) => boolean;
  /** Gives what the client saw. */
  run(scene: Scene): Promise<unknown>;
}

/** What was put on a server. */
export interface Guards {
  dispose(): void;
  /** Listens in the server's place, as a mux does. */
  front?: Server | undefined;
  /** What clients must send first, ahead of TLS. */
  preface?: string | undefined;
  /** Has a watch put up with no silence of `socket`. Gives the function that takes this back. */
  timeOut?: ((socket: Socket) => () => void) | undefined;
  /** How many connections they count. */
  count(): number;
}

export type Attach = (server: Server, script: Script) => Guards;

export interface Outcome {
  readonly client: unknown;
  readonly server: Record<string, string[]>;
}

/** One server, for one run of one script. */
export class Scene {
  readonly kind: Subject;
  readonly server: Server;
  readonly log: ServerLog;
  readonly guards: Guards | undefined;
  port = 0;
  readonly #random: () => number;

  constructor(kind: Subject, server: Server, seed: number, guard: () => Guards | undefined) {
    this.kind = kind;
    this.server = server;
    this.#random = seededRandom(seed);
    this.log = new ServerLog(server);
    this.guards = guard();
  }

  /** A seeded integer. */
  between(least: number, most: number): number {
    return least + Math.floor(this.#random() * (most - least + 1));
  }

  /** A seeded ask, with an answer of `least` to `most` bytes. */
  ask(least = 5_000, most = 20_000): Ask {
    return { upload: seededBytes(this.between(0, 3_000)), download: this.between(least, most) };
  }

  dial(secure = this.kind.secure ?? false): Wire {
    const protocol = this.kind.protocol === 'http2' ? 'h2' : 'http/1.1';
    return new Wire(this.port, secure, protocol, this.guards?.preface);
  }

  /** The kind's own client. */
  connect(): StackClient {
    return this.kind.connect(this.port, this.guards?.preface);
  }

  /** Sends `bytes` in seeded pieces, a turn apart. */
  async trickle(wire: Wire, bytes: Buffer): Promise<void> {
    for (let start = 0; start < bytes.length; await turns()) {
      wire.send(bytes.subarray(start, (start += this.between(1, bytes.length / 3))));
    }
  }

  /** Waits for `condition`, and then for the turns in which a bare server hands its output on. */
  async settled(condition: () => unknown): Promise<void> {
    await until(condition);
    await turns(8);
  }

  /** Closes a connection that is at rest: through a watch if there is one, or else by hand. */
  dropIdle(): void {
    const [[socket], [session]] = [this.log.sockets, this.log.sessions];
    if (this.guards?.timeOut) return void this.guards.timeOut(socket!);
    session?.goaway();
    setImmediate(() => socket!.destroy());
  }
}

/** Runs `script` against a new server, closes that, and waits until the guards count nobody. */
export async function play(
  kind: Subject,
  script: Script,
  seed: number,
  attach?: Attach,
): Promise<Outcome> {
  const server = await kind.create();
  const scene = new Scene(kind, server, seed, () => attach?.(server, script));
  const { log, guards } = scene;
  const upstream = await listen(guards?.front ?? server);
  const proxy = kind.proxy && (await startProxy(kind.proxy, { upstream }));
  if (proxy) onTestFinished(async () => void (await proxy.stop()));
  scene.port = proxy?.port ?? upstream;
  const client = await script.run(scene);
  await proxy?.stop();
  await scene.settled(() => log.sockets.every(({ closed }) => closed));
  if (server.listening) server.close();
  await scene.settled(() => log.has('close') && !guards?.count());
  guards?.dispose();
  return { client, server: structuredClone(log.events) };
}
