import type { Socket } from 'node:net';
import { wrongType } from '../../support/check.ts';

/** What undici's `buildConnector` gives: it connects, and calls back with an error or a socket. */
export type Connector = (options: never, callback: never) => unknown;

type Callback = (error: unknown, socket?: Socket | null) => void;

/** A connector that hands on what `adopt` makes of each socket of `connect`. */
export function wrapConnector<C extends Connector>(
  connect: C,
  adopt: (socket: Socket) => Socket,
): C {
  if (typeof connect !== 'function') {
    throw wrongType('connect', "a function, such as undici's buildConnector({}) gives", connect);
  }
  const wrapped = (options: never, callback: Callback): unknown => {
    const onConnect: Callback = (failure, socket) => {
      if (failure || !socket) return callback(failure, null);
      let adopted: Socket;
      try {
        adopted = adopt(socket);
      } catch (error) {
        socket.destroy();
        return callback(error, null);
      }
      callback(null, adopted);
    };
    return connect(options, onConnect as never);
  };
  return wrapped as Connector as C;
}
