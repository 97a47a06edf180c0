// The state that Node does not document and only the watches need. Each function says what happens if
// its field is gone, and `node-internals.test.ts` shows that none is.
import type { ServerResponse } from 'node:http';
import { Socket } from 'node:net';

/** Whether back-pressure has stopped reads from the kernel. Falls back on `isPaused`. */
export function hasStoppedReading(socket: Socket): boolean {
  const handle = (socket as { _handle?: { reading?: boolean } | null })._handle;
  if (socket.connecting || handle === null) return false;
  if (handle?.reading !== undefined) return !handle.reading;
  return socket instanceof Socket && socket.bytesRead > 0 && socket.isPaused();
}

/** Whether `100 Continue` has gone out. If that is unknown it has not, which blames no peer. */
export function hasSentContinue(response: ServerResponse): boolean {
  return (response as { _sent100?: boolean })._sent100 === true;
}
