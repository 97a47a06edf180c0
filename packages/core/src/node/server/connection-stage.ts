import type { Server } from 'node:net';
import { wrongType } from '../../support/check.ts';
import { type ConnectionStage, STAGE_ORDER, type StageName } from './installed-stage.ts';
import { ServerHook } from './server-hook.ts';

/**
 * Puts `stage` in front of the new connections of a net, tls, http, https or http2 server, before
 * or after it listens. Stages of one name run in the order they were added.
 *
 * @returns A function that takes the stage off, and passes on the connections that it holds.
 * Removing the last stage undoes the patches of the server.
 */
export function addConnectionStage(
  server: Server,
  name: StageName,
  stage: ConnectionStage,
): () => void {
  const hook = ServerHook.of(server);
  if (!STAGE_ORDER.includes(name))
    throw wrongType('name', `one of ${STAGE_ORDER.join(', ')}`, name);
  if (typeof stage?.accept !== 'function') throw wrongType('stage', 'a ConnectionStage', stage);
  return hook.add(name, stage).remove;
}
