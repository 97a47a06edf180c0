import type { Socket } from 'node:net';
import { checkSocket, checkWatchOptions, connectionToWatch } from './watch/arguments.ts';
import type { SocketWatch, WatchOptions } from './watch/contract.ts';
import { followRequests } from './watch/follow-requests.ts';
import { Watch } from './watch/watch.ts';

/**
 * Closes `socket` when its peer goes idle. The socket is used as before: nothing is wrapped, read
 * or paused. It may be a client's or a server's, plain or TLS, and may still be connecting.
 *
 * Watches on one connection are independent. To change the limits that `watchServer` gave a
 * connection, use its `watchOf`.
 *
 * @example
 * ```ts no-run
 * import { watchSocket } from '@x/idle-conn';
 * import { connect } from 'node:net';
 *
 * const socket = connect(6379, 'localhost');
 * watchSocket(socket, { idleTimeout: 30_000, onIdle: (_, { error }) => console.log(error.message) });
 * ```
 */
export function watchSocket(socket: Socket, options: WatchOptions): SocketWatch {
  const real = checkSocket(socket);
  const settings = checkWatchOptions(options);
  const { onIdle } = options;
  const connection = connectionToWatch(real);
  const stopFollowing = followRequests(connection.accepted);
  const onClose = (): void => watch.dispose();
  const watch = new Watch(connection, {
    ...settings,
    onIdle: (_, event) => onIdle?.(socket, event),
    onEnd() {
      connection.accepted.off('close', onClose);
      stopFollowing();
    },
  });
  connection.accepted.on('close', onClose);
  if (connection.accepted.destroyed) watch.dispose();
  return watch;
}
