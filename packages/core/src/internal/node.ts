// For sibling packages, in Node only. No promise to users, but released siblings must keep working.
export { putBackUnread } from '../adapters/to-reader.ts';
export { onAgentSocket } from '../node/client/agent.ts';
export { type Connector, wrapConnector } from '../node/client/connector.ts';
export { destroyWithRequest } from '../node/client/destroy-with-request.ts';
export { clientKeyOf } from '../node/server/client-key.ts';
export { type Connection, connectionOf, findConnection } from '../node/server/connection.ts';
export type { InstalledStage } from '../node/server/installed-stage.ts';
export {
  hasReceivedEnd,
  httpMessageOf,
  joinBufferedChunks,
  type SentRequest,
  serverOf,
  type SessionRecord,
  sessionRecordOf,
  socketBehind,
  warnOfMissing,
} from '../node/server/node-internals.ts';
export { offClose, onClose } from '../node/server/on-close.ts';
export { ServerHook } from '../node/server/server-hook.ts';
export { toPredicate } from '../node/server/to-predicate.ts';
export { LongLivedMap } from '../support/long-lived-map.ts';
export { patchMethod } from '../support/patch-method.ts';
