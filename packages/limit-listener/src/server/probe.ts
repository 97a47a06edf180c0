import { Alarm, now } from '@x/core/internal';
import { connectionOf } from '@x/core/internal/node';
import { Socket } from 'node:net';
import { hasLocalPeerClosed } from './local-peer.ts';

const INTERIM_RESPONSE = 'HTTP/1.1 100 Continue\r\n\r\n';
const HTTP_1_1_REQUEST = /^[\r\n]*[A-Z-]+ \S+ HTTP\/1\.1\r\n/;

/** Milliseconds from one look to the next. The last repeats. */
const PAUSES = [1, 4, 16, 64, 256, 1024];
/** The looks that send. Some clients put up with no more than five interim responses. */
const SENDING_CHECKS = [0, 4, 5, 6];

/**
 * Finds out whether an HTTP/1 client that has sent its FIN still listens, and calls `onLeft` if it
 * does not. Sending tells: one that has closed answers with a reset. An HTTP/1.1 client
 * must take any interim response (RFC 9110, 15.2). An older one may be sent none. If it is on this
 * machine the kernel knows, and else TCP's keep-alive fails once its kernel has forgotten it.
 *
 * @returns A function that stops it.
 */
export function probe(socket: Socket, onLeft: () => void): () => void {
  const connection = connectionOf(socket);
  const { accepted } = connection;
  const takesInterim = HTTP_1_1_REQUEST.test(peekText(socket));
  const endedAt = now();
  const isUnixSocket = accepted instanceof Socket && accepted.localPort === undefined;
  let checks = 0;
  let isStopped = false;
  const askKernel = async (): Promise<void> => {
    // There even an empty write fails once the peer has closed, which closes the socket.
    if (isUnixSocket) socket.write('');
    else if ((await hasLocalPeerClosed(accepted, endedAt)) && !isStopped) onLeft();
  };
  const check = (): void => {
    if (connection.isDisconnected) return onLeft();
    if (!takesInterim) void askKernel();
    else if (SENDING_CHECKS.includes(checks)) socket.write(INTERIM_RESPONSE);
    if (checks === SENDING_CHECKS.at(-1)) accepted.setKeepAlive?.(true, 5000);
    alarm.setAt(now() + (PAUSES[checks++] ?? PAUSES.at(-1)!));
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
