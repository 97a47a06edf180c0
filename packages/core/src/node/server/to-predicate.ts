import type { Socket } from 'node:net';
import { bindContext } from '../../support/async-context.ts';
import { wrongType } from '../../support/check.ts';
import { isPromise } from '../../support/has-methods.ts';

/**
 * Wraps a user's test of a connection, and binds it to the current async context. The wrapper
 * throws if the test returns a promise, which would otherwise always count as true.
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
