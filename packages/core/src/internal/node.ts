// For sibling packages, in Node only. No promise to users, but released siblings must keep working.
export { onAgentSocket } from '../node/client/agent.ts';
export { destroyWithRequest } from '../node/client/destroy-with-request.ts';
export { type Connector, wrapConnector } from '../node/client/connector.ts';
export { checkServer } from '../node/server/check-server.ts';
export { clientKeyOf } from '../node/server/client-key.ts';
export { closeConnection, lingerOnClose } from '../node/server/close-connection.ts';
export { type Connection, connectionOf, findConnection } from '../node/server/connection.ts';
export { deferResume, handOver, replayEnd } from '../node/server/hand-over.ts';
export { canonicalIpv6, ipv6Of } from '../node/server/ipv6.ts';
export { Lingerers } from '../node/server/lingerers.ts';
export {
  acceptSettingsOf,
  hasReceivedEnd,
  hasSentContinue,
  hasStoppedReading,
  httpMessageOf,
  isDisconnected,
  joinBufferedChunks,
  responseOf,
  serverOf,
  type SessionRecord,
  sessionRecordOf,
  setKeepAlive,
  setServerOf,
  socketBehind,
  warnOfMissing,
  wireOf,
} from '../node/server/node-internals.ts';
export { offClose, onClose } from '../node/server/on-close.ts';
export { DISMISS, type DismissingStage, ServerHook } from '../node/server/server-hook.ts';
export { toPredicate } from '../node/server/to-predicate.ts';
export { patchMethod } from '../support/patch-method.ts';
export { Roster } from '../support/roster.ts';
