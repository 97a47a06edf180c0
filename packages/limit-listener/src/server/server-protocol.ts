import type { Server, Socket } from 'node:net';

/** What a server expects first on a new connection. */
export type ServerProtocol = 'tls' | 'http2' | 'http1' | 'raw';

/** Goes by shape, so that a plain server does not have to load `node:tls` and `node:http2`. */
export function protocolOf(server: Server): ServerProtocol {
  if ('setSecureContext' in server) return 'tls';
  if ('updateSettings' in server) return 'http2';
  return 'closeIdleConnections' in server ? 'http1' : 'raw';
}

/** Whether it serves HTTP of any version, with or without TLS. */
export function speaksHttp(server: Server): boolean {
  return 'closeIdleConnections' in server || 'updateSettings' in server;
}

/**
 * What the end of a waiting client's input means: that it has left, that it has finished sending
 * and awaits an answer, or `'either'` if only a probe can tell.
 */
export function meaningOfEnd(server: Server, socket: Socket): 'left' | 'half-closed' | 'either' {
  const sentNothing = socket.readableLength === 0;
  switch (protocolOf(server)) {
    case 'raw':
      return sentNothing && !socket.allowHalfOpen ? 'left' : 'half-closed';
    case 'http1':
      return sentNothing ? 'left' : 'either';
    default:
      return 'left';
  }
}
