import {
  type Limiter,
  limitServer,
  type LimitServerOptions,
  type Refusal,
} from '@x/limit-listener';
import { destroyedAfterTest, listen, LOOPBACK, until } from '@x/testing';
import { type ServerKind, serverKinds } from '@x/testing/servers';
import net from 'node:net';
import { onTestFinished } from 'vitest';

export const kindNamed = (name: string): ServerKind =>
  serverKinds.find((kind) => kind.name === name)!;

/** A plain TCP client that keeps what it is sent. */
export function rawClient(port: number) {
  const socket = destroyedAfterTest(net.connect({ port, host: LOOPBACK, noDelay: true }));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  const client = { socket, closed, received: '', error: undefined as unknown };
  socket.on('data', (chunk) => (client.received += String(chunk)));
  socket.on('error', (error) => (client.error = error));
  return client;
}

/** Limits `server` and has it listen until the test ends. */
export async function limited(server: net.Server, options: LimitServerOptions<Limiter>) {
  const refusals: Refusal[] = [];
  const limit = limitServer(server, { onRefuse: (refusal) => refusals.push(refusal), ...options });
  const port = await listen(server);
  onTestFinished(() => {
    server.close();
    limit.dispose();
  });
  /** Connects, and returns once the limit has decided, which fixes the order of arrival. */
  async function arrive<Client>(connect: (port: number) => Client): Promise<Client> {
    const seen = () => limit.admitted + limit.waiting + limit.refused + limit.abandoned;
    const before = seen();
    const client = connect(port);
    await until(() => seen() > before);
    return client;
  }
  return { server, limit, port, refusals, arrive, join: () => arrive(rawClient) };
}

/** Like {@link limited}, with clients of the kind's own protocol. */
export async function limitedKind(kind: ServerKind, options: LimitServerOptions<Limiter>) {
  const setup = await limited(await kind.create(), options);
  return { ...setup, join: () => setup.arrive((port) => kind.connect(port)) };
}
