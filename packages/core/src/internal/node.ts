// For sibling packages, in Node only. No promise to users, but released siblings must keep working.
export { type Connection, connectionOf } from '../server/connection.ts';
export { patchMethod } from '../server/patch-method.ts';
