import type { Server } from 'node:net';
import { wrongType } from '../../support/check.ts';
import { checkServer } from './check-server.ts';
import { type ConnectionStage, ServerHook } from './server-hook.ts';

const STAGE_ORDER: readonly StageName[] = ['proxy', 'limit', 'throttle', 'idle'];

/** A stage's place: they run in this order, whichever was added first. */
export type StageName = 'proxy' | 'limit' | 'throttle' | 'idle';

/**
 * Puts `stage` in front of the new connections of a net, tls, http, https or http2 server, before
 * or after it listens. Stages of one name run in the order they were added.
 *
 * @returns A function that takes the stage off, and passes on the connections that it holds. The
 * last one to go restores the server.
 */
export function addConnectionStage(
  server: Server,
  name: StageName,
  stage: ConnectionStage,
): () => void {
  checkServer('server', server);
  const rank = STAGE_ORDER.indexOf(name);
  if (rank < 0) throw wrongType('name', `one of ${STAGE_ORDER.join(', ')}`, name);
  if (typeof stage?.accept !== 'function') throw wrongType('stage', 'a ConnectionStage', stage);
  if (process.versions.bun && 'headersTimeout' in server) warnIfBunListens(server, name);
  return ServerHook.of(server).add(rank, stage, { tracksExchanges: name !== 'throttle' });
}

function warnIfBunListens(server: Server, name: StageName): void {
  if (!server.listening) return void server.once('listening', () => warnIfBunListens(server, name));
  process.emitWarning(
    `The ${name} stage misses the traffic of an HTTP server that Bun itself listens with. Listen ` +
      "with a net server that passes each socket on: server.emit('connection', socket).",
  );
}
