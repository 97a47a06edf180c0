// The hook knows the streams of a server's new sessions. For a client's session, and for streams
// that are already open, there is only Node's own record.
import { type Connection, type SessionRecord, sessionRecordOf } from '@x/core/internal/node';
import type { Http2Stream } from 'node:http2';

const adopted = /* @__PURE__ */ new WeakMap<Connection, SessionRecord>();

/** Notes the HTTP/2 session that runs on `connection`, if one does. Too slow for every look. */
export function adoptSession(connection: Connection): void {
  const record = sessionRecordOf(connection.socket);
  if (record) adopted.set(connection, record);
}

/**
 * Likewise for a session that another server began on the connection, as gRPC's does behind a net
 * server. Not until it has a stream, so that a client that never asks is judged as a raw one.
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
