import { type Connection, offClose, onClose } from '@x/core/internal/node';
import type { WatchOptions } from '../watch/contract.ts';
import type { Limits } from '../watch/limits.ts';
import { type Owner, Watch } from '../watch/watch.ts';

/** The options of a client's watches, checked. */
export interface ClientSettings {
  readonly limits: Limits;
  readonly preventClose: boolean;
  readonly onIdle: WatchOptions['onIdle'];
}

/** Watches a connection of an HTTP client, which knows whose turn it is and how a request fails. */
export function watchClient(
  connection: Connection,
  { limits, preventClose, onIdle }: ClientSettings,
  client: Required<Pick<Owner, 'isOurTurn' | 'fail'>>,
): Watch {
  const dispose = (): void => watch.dispose();
  const watch = new Watch(connection, limits, {
    ...client,
    preventClose,
    onIdle: ({ socket }, event) => onIdle?.(socket, event),
    onEnd: ({ accepted }) => void offClose(accepted, dispose),
  });
  onClose(connection.accepted, dispose);
  return watch;
}
