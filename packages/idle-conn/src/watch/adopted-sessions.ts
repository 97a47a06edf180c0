// Core tracks the streams of the HTTP/2 sessions that start on a hooked server. Any other session,
// such as a client's or one older than the watch, is _adopted_: its streams are read from Node's
// own record.
import { type Connection, type SessionRecord, sessionRecordOf } from '@x/core/internal/node';
import type { Http2Stream } from 'node:http2';

const adopted = /* @__PURE__ */ new WeakMap<Connection, SessionRecord>();

/** Adopts the HTTP/2 session that runs on `connection`, if one does. Too slow for every poll. */
export function adoptSession(connection: Connection): void {
  const record = sessionRecordOf(connection.socket);
  if (record) adopted.set(connection, record);
}

/**
 * Likewise for a session that another server began on the connection, as gRPC's does behind a net
 * server. Not until it has a stream, so that a client that never sends a request is timed as plain
 * TCP.
 */
export function adoptBusySession(connection: Connection): void {
  if (connection.protocol === 'http2' || adopted.has(connection)) return;
  const record = sessionRecordOf(connection.socket);
  if (record?.streams.size) adopted.set(connection, record);
}

/** The open streams of the adopted session. */
export function adoptedStreams(connection: Connection): Iterable<Http2Stream> | undefined {
  return adopted.get(connection)?.streams.values();
}
