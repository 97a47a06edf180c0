import type { Server, Socket } from 'node:net';

/** What a server expects first on a new connection. */
export type ServerProtocol = 'tls' | 'http2' | 'http1' | 'raw';

/** Goes by shape, so that a plain server does not have to load `node:tls` and `node:http2`. */
export function protocolOf(server: Server): ServerProtocol {
  if ('setSecureContext' in server) return 'tls';
  if ('updateSettings' in server) return 'http2';
  return 'closeIdleConnections' in server ? 'http1' : 'raw';
}

/** Whether the end of a waiting client's input means that it has left, or only that it said all. */
export function endMeansLeft(server: Server, socket: Socket): boolean {
  const saidNothing = socket.readableLength === 0;
  switch (protocolOf(server)) {
    case 'raw':
      return saidNothing && !socket.allowHalfOpen;
    case 'http1':
      // Without this setting, Node itself aborts the requests of a client that ends its side.
      return saidNothing || !(server as { httpAllowHalfOpen?: boolean }).httpAllowHalfOpen;
    default:
      return true;
  }
}
