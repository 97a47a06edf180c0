import { clientKeyOf } from '@x/core/internal/node';
import { expect, it } from 'vitest';

it.each([
  ['192.0.2.1', 0, '192.0.2.1'],
  ['::ffff:192.0.2.1', undefined, '192.0.2.1'],
  ['::ffff:192.0.2.1', 64, '192.0.2.1'],
  ['::ffff:1:2:3', 112, '::ffff:1:2:0/112'],
  ['2001:db8::1', undefined, '2001:db8::1'],
  ['2001:db8:1:2:3:4:5:6', 64, '2001:db8:1:2::/64'],
  ['2001:db8:1:2ff::', 56, '2001:db8:1:200::/56'],
  ['2001::3:4:5:6:7', 64, '2001:0:0:3::/64'],
  ['2001:db8::3', 127, '2001:db8::2/127'],
  ['64:ff9b:1::192.0.2.1', 120, '64:ff9b:1::c000:200/120'],
  ['fe80::1%eth0.5', 64, 'fe80::/64'],
  ['::1', 0, '::/0'],
  [undefined, 64, undefined],
])('keys %s, with ipv6Prefix %s, as %s', (remoteAddress, ipv6Prefix, key) => {
  expect(clientKeyOf({ ipv6Prefix })({ remoteAddress } as never)).toBe(key);
});

it('refuses a prefix that is none, or that a clientKey would override', () => {
  expect(() => clientKeyOf({ ipv6Prefix: 129 })).toThrow(/ipv6Prefix must be .* 0 to 128/);
  expect(() => clientKeyOf({ ipv6Prefix: 64, clientKey: () => 1 })).toThrow(/not both/);
});
