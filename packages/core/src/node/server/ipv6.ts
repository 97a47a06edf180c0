import { SocketAddress } from 'node:net';

/** The address that has these eight groups of 16 bits. */
export function ipv6Of(groups: readonly number[]): string {
  const address = groups.map((group) => group.toString(16)).join(':');
  return new SocketAddress({ address, family: 'ipv6' }).address;
}

/** The eight groups of a valid IPv6 address. Its zone is left out. */
export function groupsOf(address: string): number[] {
  const [head = [], tail = []] = address.split('%')[0]!.split('::').map(parseGroups);
  return [...head, ...Array<number>(8 - head.length - tail.length).fill(0), ...tail];
}

function parseGroups(text: string): number[] {
  if (text === '') return [];
  return text.split(':').flatMap((group) => {
    if (!group.includes('.')) return parseInt(group, 16);
    const [a = 0, b = 0, c = 0, d = 0] = group.split('.').map(Number);
    return [(a << 8) | b, (c << 8) | d];
  });
}
