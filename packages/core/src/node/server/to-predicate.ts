import type { Socket } from 'node:net';
import { bindContext } from '../../support/async-context.ts';
import { wrongType } from '../../support/check.ts';
import { isPromise } from '../../support/has-methods.ts';

/**
 * An option that says yes or no to a connection, bound to the current async context. It throws at a
 * promise, which would otherwise be a yes to everyone.
 */
export function toPredicate(
  name: string,
  option: (socket: Socket) => unknown,
): (socket: Socket) => boolean {
  return bindContext((socket) => {
    const answer = option(socket);
    if (!isPromise(answer)) return !!answer;
    throw wrongType(`The result of ${name}`, 'a boolean', answer);
  });
}
