import { BlockList, isIP, type Socket } from 'node:net';
import { wrongType } from '@x/core/internal';
import { toPredicate } from '@x/core/internal/node';

/** Checks the option `trust`, and gives it as a function. */
export function trustOf(trust: unknown): (socket: Socket) => boolean {
  if (typeof trust === 'function') return toPredicate('trust', trust as () => unknown);
  if (!Array.isArray(trust)) {
    throw wrongType('trust', "an array of the proxies' addresses and ranges, or a function", trust);
  }
  // It takes an IPv4-mapped address for the IPv4 address, on either side.
  const ranges = new BlockList();
  for (const [index, range] of trust.entries()) addRange(ranges, `trust[${index}]`, range);
  return ({ remoteAddress, remoteFamily }) =>
    remoteAddress !== undefined &&
    ranges.check(remoteAddress, remoteFamily === 'IPv6' ? 'ipv6' : 'ipv4');
}

function addRange(ranges: BlockList, name: string, range: unknown): void {
  const [, address = '', prefix] =
    (typeof range === 'string' && /^([^/%]+)(?:\/(\d+))?$/.exec(range)) || [];
  const version = isIP(address);
  const bits = version === 4 ? 32 : 128;
  const length = Number(prefix ?? bits);
  if (version === 0 || length > bits) {
    throw wrongType(name, "an IP address, or a range such as '10.0.0.0/8'", range);
  }
  ranges.addSubnet(address, length, version === 4 ? 'ipv4' : 'ipv6');
}
