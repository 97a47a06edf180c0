import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const LOOPBACK = '127.0.0.1';

/** Listens on a free loopback port until the test ends. Adds no listener that stays. */
export async function listen(server: net.Server): Promise<number> {
  await once(server.listen(0, LOOPBACK), 'listening');
  onTestFinished(() => {
    server.close();
    (server as { closeAllConnections?(): void }).closeAllConnections?.();
  });
  return (server.address() as net.AddressInfo).port;
}

/** Destroys `stream` when the test ends. */
export function destroyedAfterTest<T extends { destroy(): unknown }>(stream: T): T {
  onTestFinished(() => void stream.destroy());
  return stream;
}

/** Both ends of a real TCP connection, each allowing half-open. Neither has an error listener. */
export async function socketPair(): Promise<[client: net.Socket, accepted: net.Socket]> {
  const server = net.createServer({ allowHalfOpen: true, noDelay: true });
  const port = await listen(server);
  const client = net.connect({ port, host: LOOPBACK, allowHalfOpen: true, noDelay: true });
  const [[accepted]] = await Promise.all([once(server, 'connection'), once(client, 'connect')]);
  server.close();
  return [destroyedAfterTest(client), destroyedAfterTest(accepted as net.Socket)];
}

/** An empty folder that is removed when the test ends. */
export async function temporaryFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'x-test-'));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** Collects what is published on a diagnostics channel until the test ends. */
export function messagesOn(name: string): Record<string, unknown>[] {
  const messages: Record<string, unknown>[] = [];
  const keep = (message: unknown): void => void messages.push(message as Record<string, unknown>);
  subscribe(name, keep);
  onTestFinished(() => void unsubscribe(name, keep));
  return messages;
}
