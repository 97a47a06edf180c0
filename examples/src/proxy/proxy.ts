import { relay } from '@x/ctxio';
import { limitServer, type ServerLimit } from '@x/limit-listener';
import { PeekReader } from '@x/peek';
import { throttleSocket } from '@x/throttle/node';
import { once } from 'node:events';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { readRequest, refuse } from './handshakes.ts';
import { type Account, Users } from './users.ts';

export interface ProxyConfig {
  users: Record<string, Account>;
  /** The only destinations that it connects to, each as `host:port`, such as `example.com:443`. */
  allow: string[];
  /** The most clients at once, authenticated or not. More wait. By default 1,000. */
  max?: number;
  /** Milliseconds. By default five minutes. */
  idleTimeout?: number;
}

export interface Proxy {
  server: Server;
  limit: ServerLimit;
  users: Users;
  /** Whose each client's socket is, and where it leads. */
  tunnels: WeakMap<Socket, { user: string; destination: string }>;
}

const HANDSHAKE_TIMEOUT = 10_000;
const CONNECT_TIMEOUT = 10_000;
const SOCKET_OPTIONS = { allowHalfOpen: true, noDelay: true };

/** A forward proxy for HTTP CONNECT and SOCKS5 on one port. `log` is told how each tunnel ended. */
export function createProxy(config: ProxyConfig, log: (entry: object) => void): Proxy {
  const { max = 1_000, idleTimeout = 300_000 } = config;
  const allowed = new Set(config.allow.map((destination) => destination.toLowerCase()));
  const users = new Users(config.users);
  const tunnels: Proxy['tunnels'] = new WeakMap();

  async function serve(socket: Socket): Promise<void> {
    const reader = new PeekReader(socket, { maxMessageLength: 16_384 });
    const wait = { signal: AbortSignal.timeout(HANDSHAKE_TIMEOUT) };
    const client = { socket, reader, wait, isPassword: users.isPassword };
    const request = await readRequest(client);
    if (!request) return;

    const { user, host, port, replyFor } = request;
    const destination = `${host}:${port}`.toLowerCase();
    if (!allowed.has(destination)) return refuse(client, replyFor('forbidden'));
    const throttle = users.throttles.get(user);
    using permit = throttle.quotaLeft > 0 ? users.tunnels.get(user).tryAcquire() : undefined;
    if (!permit) return refuse(client, replyFor('over limit'));
    tunnels.set(socket, { user, destination });
    await reader.handBack();
    const origin = await connectTo(host, port);
    if (!origin) return refuse(client, replyFor('unreachable'));

    socket.write(replyFor('connected'));
    throttleSocket(socket, { read: throttle, write: throttle });
    const outcome = await relay(socket, origin, { idleTimeout }).catch((error) => error);
    log({ user, destination, up: outcome.aToB, down: outcome.bToA, error: outcome.code });
  }

  const server = createServer(SOCKET_OPTIONS, (socket) => {
    // A client's error ends `serve` by the next call on its socket.
    socket.on('error', () => {});
    serve(socket).catch(() => socket.destroy());
  });
  return { server, limit: limitServer(server, { max, waitTimeout: 30_000 }), users, tunnels };
}

async function connectTo(host: string, port: number): Promise<Socket | undefined> {
  const socket = connect({ ...SOCKET_OPTIONS, host, port });
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_TIMEOUT) });
    return socket;
  } catch {
    return void socket.destroy();
  }
}
