// Bun's TLS and HTTP/2 take over a socket natively, and give no sign of it that a gate could follow.
import { onClose, patchMethod } from '@x/core/internal/node';
import type { Server, Socket } from 'node:net';
import { Duplex } from 'node:stream';

let hasWarned = false;

/** What to give `server` for a gated socket. On Bun, a TLS or HTTP/2 server gets a plain stream. */
export function streamFor(server: Server, socket: Socket): Socket {
  const takesHandle = 'setSecureContext' in server || 'updateSettings' in server;
  if (!process.versions.bun || !takesHandle || 'encrypted' in socket) return socket;
  const stream = new Duplex({
    read: () => void socket.resume(),
    write: (chunk, _, done) => void socket.write(chunk, done),
    final: (done) => void socket.end(done),
    destroy: (error, done) => done(socket.destroy() && error),
  });
  socket
    .on('data', (chunk) => stream.push(chunk) || socket.pause())
    .on('end', () => stream.push(null))
    .on('error', (error) => stream.destroy(error))
    .on('close', () => stream.destroy());
  const { remoteAddress, remoteFamily, remotePort, localAddress, localPort } = socket;
  const addresses = { remoteAddress, remoteFamily, remotePort, localAddress, localPort };
  return Object.assign(stream, addresses) as Socket;
}

/** On Bun, warns once if `socket` turns out to have been read past its stream. */
export function warnIfBypassed(socket: Socket): void {
  if (!process.versions.bun || hasWarned) return;
  let seen = socket.bytesRead;
  patchMethod(socket, 'push', (push) => (chunk, ...rest) => {
    seen += (chunk as Buffer | null)?.length ?? 0;
    return push.call(socket, chunk, ...rest);
  });
  onClose(socket, () => {
    if (hasWarned || !(socket.bytesRead > seen)) return;
    hasWarned = true;
    process.emitWarning(
      'A throttled socket was handed to TLS or HTTP/2, which on Bun bypass the limit. ' +
        'Call throttleServer on the TLS or HTTP/2 server, or throttleSocket on the TLSSocket.',
    );
  });
}
