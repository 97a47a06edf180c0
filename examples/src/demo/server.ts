import { watchServer } from '@x/idle-conn';
import { Limiter, limitServer } from '@x/limit-listener';
import { matchHttp1, matchPrefix, muxServer } from '@x/peek/node';
import { Throttle } from '@x/throttle';
import { throttleServer } from '@x/throttle/node';
import { once } from 'node:events';
import type { AddressInfo, Server, Socket } from 'node:net';
import { frameFileServer } from './frame-files.ts';
import { PREFACE } from './frame-protocol.ts';
import { httpFileServer } from './http-files.ts';

export interface Limits {
  readonly maxConnections: number;
  readonly bytesPerSecond: number;
  readonly idleTimeout: number;
}

export interface FileServer {
  readonly port: number;
  /** One for each protocol. */
  readonly servers: readonly Server[];
  close(): void;
}

/** Serves `folder` in two protocols on one loopback port, under one set of limits. */
export async function serveFolder(
  folder: string,
  { maxConnections, bytesPerSecond, idleTimeout }: Limits,
  onIdle?: (socket: Socket) => void,
): Promise<FileServer> {
  const routes = [
    { match: matchHttp1, server: httpFileServer(folder) },
    { match: matchPrefix(PREFACE), server: frameFileServer(folder) },
  ];
  const servers = routes.map(({ server }) => server);

  const limiter = new Limiter(maxConnections);
  const throttle = new Throttle({ bytesPerSecond });
  for (const server of servers) {
    limitServer(server, { limiter });
    throttleServer(server, { write: throttle });
    watchServer(server, { idleTimeout, onIdle });
  }

  const front = muxServer(routes, { matchTimeout: idleTimeout });
  await once(front.listen(0, '127.0.0.1'), 'listening');
  return { port: (front.address() as AddressInfo).port, servers, close: () => front.close() };
}
