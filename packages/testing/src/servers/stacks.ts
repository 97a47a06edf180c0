// An entry of its own, as these libraries are slow to load.
import type { Server } from 'node:net';
import { listen } from '../fixtures.ts';
import { behindProxy } from '../proxies.ts';
import { isInstalled } from './proxies.js';
import { grpcJs } from './stacks/grpc.ts';
import { smtp } from './stacks/smtp.ts';
import { socketIo } from './stacks/socket-io.ts';
import { ssh } from './stacks/ssh.ts';
import type { ServerStack } from './stacks/stack.ts';
import { behindProxies, hono, koa } from './stacks/web.ts';

export { FtpClient, FtpSrv } from './ftp.js';
export { createSshServer } from './stacks/ssh.ts';
export { type ServerStack, socketIo };

/** For `describe.each`. All offer the service of `serverKinds`. */
export const serverStacks: readonly ServerStack[] = [
  koa,
  hono,
  socketIo(['websocket']),
  grpcJs,
  ssh,
  smtp('STARTTLS'),
  smtp('implicit TLS'),
  ...behindProxies,
];

/** Whether to skip a stack for want of its proxy. `REQUIRE_PROXIES` makes that a failure. */
export function isMissing({ proxy }: ServerStack): boolean {
  return proxy !== undefined && !process.env.REQUIRE_PROXIES && !isInstalled(proxy);
}

/** Has `server` listen until the test ends, behind the stack's proxy. Gives the clients' port. */
export async function startStack({ proxy }: ServerStack, server: Server): Promise<number> {
  const upstream = await listen(server);
  return proxy ? behindProxy(proxy, upstream) : upstream;
}
