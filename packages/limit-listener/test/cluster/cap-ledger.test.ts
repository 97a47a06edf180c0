import { useFakeClock } from '@x/testing';
import { expect, it, vi } from 'vitest';
import { CapLedger } from '../../src/cluster/cap-ledger.ts';

/** A member of `ledger`, under a cap of 1. `report` gives how many permits it is granted. */
function memberOf(ledger: CapLedger) {
  const member = {
    notifiedAt: Infinity,
    notify: () => void (member.notifiedAt = Math.min(member.notifiedAt, performance.now())),
    report(held: number, tickets: number, ...ended: number[]): number {
      const [granted] = ledger.call(member, [held, 0, tickets, ...ended], [1]);
      member.notifiedAt = Infinity;
      return granted;
    },
  };
  return member;
}

it('keeps a permit for a slow worker at its next turn, however much later that is', () => {
  useFakeClock();
  const ledger = new CapLedger();
  const [quick, slow] = [memberOf(ledger), memberOf(ledger)];
  expect([quick.report(0, 1), slow.report(0, 1), quick.report(0, 3, 0)]).toEqual([1, 0, 0]);
  vi.advanceTimersByTime(300);
  expect([quick.report(0, 3), slow.report(0, 1)]).toEqual([1, 0]);
  vi.advanceTimersByTime(5000);
  expect([slow.report(0, 1), quick.report(0, 3, 1)]).toEqual([0, 0]);
  vi.advanceTimersByTime(300);
  expect([quick.report(0, 3), slow.report(0, 1)]).toEqual([0, 1]);
});
