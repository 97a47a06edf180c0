// For sibling packages, in Node only. No promise to users, but released siblings must keep working.
export { checkServer } from '../node/server/check-server.ts';
export { closeConnection, lingerOnClose } from '../node/server/close-connection.ts';
export { type Connection, connectionOf } from '../node/server/connection.ts';
export { Lingerers } from '../node/server/lingerers.ts';
export * from '../node/server/node-internals.ts';
export { offClose, onClose } from '../node/server/on-close.ts';
export { patchMethod } from '../support/patch-method.ts';
