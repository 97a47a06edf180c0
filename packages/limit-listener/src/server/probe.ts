import { Alarm } from '@x/core/internal';
import { connectionOf } from '@x/core/internal/node';
import { Socket } from 'node:net';
import { hasLocalPeerClosed } from './local-peer.ts';

const INTERIM_RESPONSE = 'HTTP/1.1 100 Continue\r\n\r\n';
const HTTP_1_1_REQUEST = /^[\r\n]*[A-Z-]+ \S+ HTTP\/1\.1\r\n/;

/** Milliseconds from one check to the next. The last repeats. */
const PAUSES = [1, 4, 16, 64, 256, 1024];
/** The checks, by number, that send an interim response. Some clients accept no more than five. */
const SENDING_CHECKS = [0, 4, 5, 6];

/**
 * Finds out whether an HTTP/1 client that has sent its FIN still reads, and calls `onLeft` if it
 * does not. A client that has closed answers any bytes with a reset, so an HTTP/1.1 client is sent
 * an interim response, which it must accept (RFC 9110, 15.2). An older client must not be sent one.
 * If that is on this machine, the kernel's table of sockets is consulted. Otherwise TCP keep-alive
 * fails once the client's kernel has forgotten the connection.
 *
 * @returns A function that stops it.
 */
export function probe(socket: Socket, onLeft: () => void): () => void {
  const connection = connectionOf(socket);
  const { accepted } = connection;
  const takesInterim = HTTP_1_1_REQUEST.test(peekText(socket));
  const endedAt = performance.now();
  const isUnixSocket = accepted instanceof Socket && accepted.localPort === undefined;
  let checks = 0;
  let isStopped = false;
  const askKernel = async (): Promise<void> => {
    // On a Unix socket even an empty write fails once the peer has closed, which closes the socket.
    if (isUnixSocket) socket.write('');
    else if ((await hasLocalPeerClosed(accepted, endedAt)) && !isStopped) onLeft();
  };
  const check = (): void => {
    if (connection.isDisconnected) return onLeft();
    if (!takesInterim) void askKernel();
    else if (SENDING_CHECKS.includes(checks)) socket.write(INTERIM_RESPONSE);
    if (checks === SENDING_CHECKS.at(-1)) accepted.setKeepAlive?.(true, 5000);
    alarm.setAt(performance.now() + (PAUSES[checks++] ?? PAUSES.at(-1)!));
  };
  const alarm = new Alarm(check, { keepAlive: false });
  check();
  return () => {
    isStopped = true;
    alarm.clear();
  };
}

function peekText(socket: Socket): string {
  const early = socket.read() as Buffer | null;
  if (early) socket.unshift(early);
  return early?.toString('latin1') ?? '';
}
