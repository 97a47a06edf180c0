// For sibling packages, in Node only. No promise to users, but released siblings must keep working.
export { checkServer } from '../server/check-server.ts';
export { closeConnection, lingerOnClose } from '../server/close-connection.ts';
export { type Connection, connectionOf } from '../server/connection.ts';
export { Lingerers } from '../server/lingerers.ts';
export * from '../server/node-internals.ts';
export { offClose, onClose } from '../server/on-close.ts';
export { patchMethod } from '../server/patch-method.ts';
