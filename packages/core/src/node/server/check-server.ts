import type { Server } from 'node:net';
import { wrongType } from '../../support/check.ts';
import { hasMethods } from '../../support/has-methods.ts';

const EXPECTED =
  'a net, tls, http or http2 server (app.listen() in Express or Koa, app.server in Fastify, ' +
  'smtp.server in smtp-server, net.createServer((socket) => ssh.injectSocket(socket)) for ssh2)';

/**
 * Refuses wrappers such as ssh2's, which have a server's methods but emit no socket as
 * `'connection'`.
 */
export function checkServer(name: string, server: unknown): void {
  const hasShape = server && hasMethods<Server>(server, 'emit', 'close', 'getConnections');
  if (!hasShape || !('listening' in server)) throw wrongType(name, EXPECTED, server);
}
