// The hook knows the streams of a server's new sessions. For a client's session, and for streams
// that are already open, there is only Node's own record, which it keeps under private keys.
import type { Connection } from '@x/core/internal/node';
import type { Http2Session, Http2Stream } from 'node:http2';

interface SessionState {
  readonly streams: ReadonlyMap<number, Http2Stream>;
  /** Requests that wait for the connection. */
  readonly pendingStreams: ReadonlySet<Http2Stream>;
}

interface Found {
  readonly session: Http2Session;
  readonly state: SessionState;
}

const adopted = /* @__PURE__ */ new WeakMap<Connection, Found>();

/** The object that `holder` keeps under some key, recognised by one of its members. */
function hidden<T>(holder: object, member: keyof T): T | undefined {
  return Reflect.ownKeys(holder)
    .map((key) => (holder as Record<PropertyKey, unknown>)[key])
    .find((value): value is T => typeof value === 'object' && value !== null && member in value);
}

/** Notes the HTTP/2 session that runs on `connection`, if one does. Too slow for every look. */
export function adoptSession(connection: Connection): void {
  const session = hidden<Http2Session>(connection.socket, 'goaway');
  const state = session && hidden<SessionState>(session, 'pendingStreams');
  if (state) adopted.set(connection, { session, state });
}

/** The open streams of the adopted session. */
export function adoptedStreams(connection: Connection): Iterable<Http2Stream> | undefined {
  return adopted.get(connection)?.state.streams.values();
}

/** What emits an error if the socket of the adopted session closes before it has connected. */
export function stillConnecting(connection: Connection): (Http2Session | Http2Stream)[] {
  const found = adopted.get(connection);
  return found?.session.connecting ? [found.session, ...found.state.pendingStreams] : [];
}
