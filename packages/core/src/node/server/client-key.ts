import { isIPv6, type Socket } from 'node:net';
import { bindContext } from '../../support/async-context.ts';
import { checkInteger, checkOptional } from '../../support/check.ts';
import { groupsOf, ipv6Of } from './ipv6.ts';

/** How sockets spell an IPv4 peer of an IPv6 listener. */
const IPV4_MAPPED = /^::ffff:(?=\d+\.)/;

interface Options {
  readonly clientKey?: ((socket: Socket) => unknown) | undefined;
  readonly ipv6Prefix?: number | undefined;
}

/** Checks a limit's options for telling clients apart, and gives the function that does. */
export function clientKeyOf({ clientKey, ipv6Prefix }: Options): (socket: Socket) => unknown {
  checkOptional('clientKey', clientKey, 'function');
  if (clientKey && ipv6Prefix !== undefined) {
    throw new TypeError('options must have clientKey or ipv6Prefix, not both');
  }
  if (clientKey) return bindContext(clientKey);
  const prefix = ipv6Prefix === undefined ? 128 : checkInteger('ipv6Prefix', ipv6Prefix, 0, 128);
  return ({ remoteAddress }) => {
    const address = remoteAddress?.replace(IPV4_MAPPED, '');
    return prefix < 128 && address && isIPv6(address) ? networkOf(address, prefix) : address;
  };
}

/** Such as `'2001:db8::/64'`. */
function networkOf(address: string, prefix: number): string {
  const groups = groupsOf(address).map((group, index) => {
    const kept = Math.min(Math.max(prefix - 16 * index, 0), 16);
    return group & ~(0xffff >> kept);
  });
  return `${ipv6Of(groups)}/${prefix}`;
}
