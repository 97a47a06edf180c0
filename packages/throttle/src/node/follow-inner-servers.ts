import { connectionOf, ServerHook, serverOf } from '@x/core/internal/node';
import type { ConnectionStage } from '@x/core/node';
import type { Server, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { followLayers } from './follow-layers.ts';
import { spareUnsent } from './spare-unsent.ts';
import type { ThrottledSocket } from './throttled-socket.ts';

const OBSERVER: ConnectionStage = { accept: (socket, next) => next(socket), observe: followLayers };

/**
 * If `front` is a mux, fits the servers behind it to its throttle as if that were their own.
 *
 * @returns The functions that restore them.
 */
export function followInnerServers(
  front: Server,
  standIns: () => Iterable<ThrottledSocket>,
): (() => void)[] {
  return ServerHook.of(front).innerServers.flatMap((inner) => {
    const isItsOwn = (standIn: Duplex): boolean =>
      serverOf(connectionOf(standIn as Socket).accepted) === inner;
    return [
      ServerHook.of(inner).add(0, OBSERVER),
      spareUnsent(inner, () => [...standIns()].filter(isItsOwn)),
      ...followInnerServers(inner, standIns),
    ];
  });
}
