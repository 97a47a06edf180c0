export { addConnectionStage, type StageName } from './node/server/connection-stage.ts';
export type { ConnectionStage } from './node/server/server-hook.ts';
export { toNodeReadable, toNodeWritable } from './node/to-node-streams.ts';
