export { toNodeReadable, toNodeWritable } from './node-streams/to-node-streams.ts';
export {
  addConnectionStage,
  type ConnectionStage,
  type StageName,
} from './server/connection-stage.ts';
