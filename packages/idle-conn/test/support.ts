import { connectionOf } from '@x/core/internal/node';
import { type IdleEvent, type WatchOptions, watchServer, watchSocket } from '@x/idle-conn';
import {
  destroyedAfterTest,
  listen,
  LOOPBACK,
  socketPair,
  turns,
  until,
  useFakeClock,
} from '@x/testing';
import type { ServerKind } from '@x/testing/servers';
import net from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';

/** The timeout of most tests, on the fake clock. */
export const TIMEOUT = 1_000;
/** The latest that a watch may fire. */
export const LATEST = TIMEOUT * 1.1;
/** More than the kernel buffers between two loopback sockets. */
export const FLOOD = 24 * 2 ** 20;

/** Moves the fake clock, and lets the verdicts that fell due be given. */
export async function pass(duration: number): Promise<void> {
  vi.advanceTimersByTime(duration);
  await turns(2);
}

/** Waits on the real clock until `count` has stopped changing. */
export async function settled(count: () => number): Promise<void> {
  for (let before = -1; before !== count(); await turns(2)) {
    before = count();
    await delay(20);
  }
}

/** Moves the fake clock until `condition` holds, for when the kernel takes its time. */
export async function passUntil(condition: () => unknown): Promise<void> {
  let finished = false;
  onTestFinished(() => void (finished = true));
  await until(() => finished || condition() || void vi.advanceTimersByTime(TIMEOUT));
}

/** An `onIdle` and what it was told. */
export function idleLog<Conn = net.Socket>() {
  const told: (IdleEvent & { connection: Conn })[] = [];
  const onIdle = (connection: Conn, event: IdleEvent) => void told.push({ connection, ...event });
  return { told, onIdle };
}

/** Watches `server` on the fake clock, and listens. */
export async function watchedServer(server: net.Server, options: WatchOptions) {
  useFakeClock();
  const { told, onIdle } = idleLog();
  const watch = watchServer(server, { onIdle, ...options });
  onTestFinished(() => watch.dispose());
  const sockets: net.Socket[] = [];
  server.on('connection', (socket) => sockets.push(destroyedAfterTest(socket)));
  const port = await listen(server);
  const firstConnection = async () => {
    await until(() => sockets.length > 0);
    return connectionOf(sockets[0]!);
  };
  return { server, watch, told, port, sockets, firstConnection };
}

/** A plain client that reads and drops whatever comes. */
export function rawClient(port: number): net.Socket {
  const client = net.connect({ port, host: LOOPBACK, noDelay: true });
  return destroyedAfterTest(client.on('error', () => {})).resume();
}

/** Sends `text`, and waits until `receiver` has it. */
export async function deliver(sender: net.Socket, receiver: net.Socket, text: string) {
  const expected = receiver.bytesRead + text.length;
  sender.write(text);
  await until(() => receiver.bytesRead >= expected || receiver.destroyed);
}

/** One direction of a relay, which a test can shut and then open for so many bytes at a time. */
class Valve {
  passed = 0;
  #allowed = Infinity;
  #pump = () => {};

  connect(from: net.Socket, to: net.Socket): void {
    this.#pump = () => {
      while (this.passed < this.#allowed) {
        const size = Math.min(this.#allowed - this.passed, from.readableLength) || undefined;
        const chunk = from.read(size) as Buffer | null;
        if (!chunk) return;
        this.passed += chunk.length;
        to.write(chunk);
      }
    };
    from.on('readable', this.#pump).on('close', () => to.destroy());
  }

  shut(): void {
    this.#allowed = this.passed;
  }

  async allow(count: number): Promise<void> {
    this.#allowed = this.passed + count;
    this.#pump();
    if (count !== Infinity) await until(() => this.passed === this.#allowed);
  }
}

/** A client of a watched server that has had one answer, with a valve in each direction. */
export async function servedClient(
  kind: ServerKind,
  options: WatchOptions,
  attach?: (server: net.Server) => unknown,
) {
  const watched = await watchedServer(await kind.create(), options);
  attach?.(watched.server);
  const [upstream, downstream] = [new Valve(), new Valve()];
  const relay = net.createServer({ noDelay: true }, (near) => {
    const far = rawClient(watched.port);
    upstream.connect(destroyedAfterTest(near.on('error', () => {})), far);
    downstream.connect(far, near);
  });
  const client = kind.connect(await listen(relay));
  await client.ask();
  const connection = await watched.firstConnection();
  await until(() => !connection.exchanges);
  await settled(() => connection.accepted.bytesRead);
  return { ...watched, client, connection, upstream, downstream };
}

/** A watched socket and its peer, on the fake clock. Neither has an error listener. */
export async function watchedPair(options: WatchOptions) {
  if (!vi.isFakeTimers()) useFakeClock();
  const [peer, socket] = await socketPair();
  const { told, onIdle } = idleLog();
  const watch = watchSocket(socket, { onIdle, ...options });
  onTestFinished(() => watch.dispose());
  return { peer, socket, watch, told };
}

/** Reads `count` more bytes, then pauses. */
export async function drain(socket: net.Socket, count: number): Promise<void> {
  const goal = socket.bytesRead + count;
  await new Promise<void>((resolve) => {
    socket.resume().on('data', function check() {
      if (socket.bytesRead < goal) return;
      socket.pause().off('data', check);
      resolve();
    });
  });
}

export function blockEventLoop(duration: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, duration);
}
