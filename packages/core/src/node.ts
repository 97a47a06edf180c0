export { addConnectionStage } from './node/server/connection-stage.ts';
export type { ConnectionStage, StageName } from './node/server/installed-stage.ts';
export { toNodeReadable, toNodeWritable } from './node/to-node-streams.ts';
