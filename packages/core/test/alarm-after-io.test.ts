import { Alarm, nextTurn } from '@x/core/internal';
import { useFakeClock } from '@x/testing';
import { beforeEach, describe, expect, it, vi } from 'vitest';

beforeEach(useFakeClock);

async function ringsAfter(milliseconds: number, ring: ReturnType<typeof vi.fn>) {
  vi.advanceTimersByTime(milliseconds);
  await nextTurn();
  return ring.mock.calls.length;
}

describe('Alarm', () => {
  it('can be put off or cleared by the I/O that goes first', async () => {
    const ring = vi.fn();
    const alarm = new Alarm(ring, { afterIo: true, keepAlive: false });
    alarm.setAt(performance.now() + 10);
    vi.advanceTimersByTime(10);
    alarm.setAt(performance.now() + 10);
    expect(await ringsAfter(9, ring)).toBe(0);
    expect(await ringsAfter(1, ring)).toBe(1);
    alarm.setAt(performance.now());
    alarm.clear();
    expect(await ringsAfter(10, ring)).toBe(1);
  });

  it('catches up too when it is set to a time long past', async () => {
    const ring = vi.fn();
    new Alarm(ring, { afterIo: true, keepAlive: false, catchUp: 25 }).setAt(
      performance.now() - 200,
    );
    expect(await ringsAfter(24, ring)).toBe(0);
    expect(await ringsAfter(1, ring)).toBe(1);
  });
});
