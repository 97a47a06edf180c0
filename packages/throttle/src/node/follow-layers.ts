import {
  connectionOf,
  layerBelow,
  parseFromStream,
  patchMethod,
  warnOfMissing,
} from '@x/core/internal/node';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ServerHttp2Session } from 'node:http2';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { ThrottledSocket } from './throttled-socket.ts';

/** From a server's events: fits the layers above a throttle to its holding bytes back. */
export function followLayers(event: string | symbol, [first, second]: readonly unknown[]): void {
  if (event === 'secureConnection') followTls(first as Socket);
  else if (event === 'session') followSession(first as ServerHttp2Session);
  else if (event === 'request' || event === 'checkContinue' || event === 'checkExpectation') {
    followRequest(first as IncomingMessage, second as ServerResponse);
  }
}

/**
 * A request that is pipelined behind a slowed answer pauses the parser. TLS would go on to feed it
 * the other records of that read, and fail the connection. A stream keeps them until it resumes.
 */
function followRequest(request: IncomingMessage | undefined, response: ServerResponse): void {
  if (request?.httpVersionMajor === 1 && response?.socket === null) parseFromStream(request.socket);
}

/** The end of TLS input is a record like any other, so only the layer above can hold it back. */
function followTls(socket: Socket): void {
  const standIn = standInUnder(socket);
  if (!standIn) return;
  patchMethod(socket, 'push', (push) => (...args) => {
    if (args[0] !== null) return push.apply(socket, args);
    standIn.passEnd(() => {
      push.call(socket, null);
      socket.read(0);
    });
    return false;
  });
}

/** A session that is destroyed while a write is under way sends no GOAWAY. */
function followSession(session: ServerHttp2Session): void {
  const wrapper = session.socket && standInUnder(connectionOf(session.socket).socket)?.wrapper;
  if (!wrapper) return;
  patchMethod(session, 'destroy', (destroy) => (...args) => {
    if (!session.destroyed) wrapper.finishWrites();
    return destroy.apply(session, args);
  });
}

function standInUnder(top: Duplex): ThrottledSocket | undefined {
  let layer: Duplex | undefined = top;
  while (layer && !(layer instanceof ThrottledSocket)) layer = layerBelow(layer);
  if (layer && !layer.wrapper) {
    warnOfMissing('handle on a wrapped stream', 'throttled TLS and HTTP/2 have no addresses');
  }
  return layer;
}
