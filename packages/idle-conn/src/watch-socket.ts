import { bindContext } from '@x/core/internal';
import { type Connection, offClose, onClose } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import { noop } from './noop.ts';
import { checkSocket, checkWatchOptions, connectionToWatch } from './watch/arguments.ts';
import type { IdleEvent, SocketWatch, WatchOptions } from './watch/contract.ts';
import { followRequests } from './watch/follow-requests.ts';
import type { Limits } from './watch/limits.ts';
import { type Owner, Watch } from './watch/watch.ts';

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
 * watchSocket(socket, { idleTimeout: 30_000, onIdle: (_, { error }) => console.log(error) });
 * ```
 */
export function watchSocket(socket: Socket, options: WatchOptions): SocketWatch {
  const real = checkSocket(socket);
  const { limits, preventClose } = checkWatchOptions(options);
  const owner = new SocketOwner(socket, options.onIdle, preventClose);
  return owner.watch(connectionToWatch(real), limits);
}

/** A class and not closures, which would double the memory of a watch. */
class SocketOwner implements Owner {
  readonly preventClose: boolean;
  readonly #socket: Socket;
  readonly #onIdle: WatchOptions['onIdle'];
  #onClose: () => void = noop;
  #stopFollowing: () => void = noop;

  constructor(socket: Socket, onIdle: WatchOptions['onIdle'], preventClose: boolean) {
    this.#socket = socket;
    this.#onIdle = onIdle && bindContext(onIdle);
    this.preventClose = preventClose;
  }

  watch(connection: Connection, limits: Limits): Watch {
    const { accepted } = connection;
    const watch = new Watch(connection, limits, this);
    this.#onClose = watch.dispose.bind(watch);
    onClose(accepted, this.#onClose);
    this.#stopFollowing = followRequests(accepted);
    if (accepted.destroyed) watch.dispose();
    return watch;
  }

  onIdle(_: Connection, event: IdleEvent): void {
    this.#onIdle?.call(undefined, this.#socket, event);
  }

  onEnd({ accepted }: Connection): void {
    offClose(accepted, this.#onClose);
    this.#stopFollowing();
  }
}
