export type { SinkWriter, WaitOptions } from '@x/core';
export { IdleConn, type IdleConnOptions } from './idle-conn.ts';
export * from './stall.ts';
export { watchAgent, watchConnector } from './watch-clients.ts';
export { type ServerWatch, watchServer } from './watch-server.ts';
export { watchSocket } from './watch-socket.ts';
export type { IdleEvent, SocketWatch, WatchOptions } from './watch/contract.ts';
export type { WatchLimits } from './watch/limits.ts';
