export {
  addConnectionStage,
  type ConnectionStage,
  type StageName,
} from './node/server/connection-stage.ts';
export { toNodeReadable, toNodeWritable } from './node/to-node-streams.ts';
