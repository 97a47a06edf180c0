import { describe, expect, it, vi } from 'vitest';
import { LeasedBucket } from '../../src/shared/leased-bucket.ts';

/** A millisecond of it, the largest reserve, is 1,000 bytes. */
const RATE = { bytesPerSecond: 1e6, burst: 20_000 };

function leased(bytes: number, usableAt = 0) {
  const onNeedsRequest = vi.fn();
  const bucket = new LeasedBucket(RATE, 0, onNeedsRequest);
  bucket.addLease(bytes, 0, usableAt);
  bucket.fill(0, 0);
  return { bucket, onNeedsRequest };
}

describe('a leased bucket', () => {
  it('offers nothing before it has a lease, and first orders just what waits', () => {
    const onNeedsRequest = vi.fn();
    const bucket = new LeasedBucket(RATE, 0, onNeedsRequest);
    expect([bucket.offer(1), bucket.nextRequest(0, false).wanted]).toEqual([0, 0]);
    expect(bucket.readyAt(3_000)).toBeLessThan(Infinity);
    expect([onNeedsRequest.mock.calls.length, bucket.nextRequest(0, false).wanted]).toEqual([
      1, 3_000,
    ]);
  });

  it('waits for the time of its lease, and meanwhile orders no other', () => {
    const { bucket, onNeedsRequest } = leased(500, 80);
    expect([bucket.offer(1), bucket.readyAt(9_999)]).toEqual([0, 80]);
    bucket.fill(80, 0);
    expect([bucket.offer(1), onNeedsRequest.mock.calls.length]).toEqual([500, 0]);
  });

  it('spreads a large lease out at the rate', () => {
    const { bucket } = leased(1e6);
    bucket.spend(bucket.offer(1));
    bucket.fill(5, 0);
    expect(bucket.offer(1)).toBe(5_000);
  });

  it('orders ahead by its own pace, and for more when streams were left waiting', () => {
    const { bucket } = leased(10_000);
    bucket.fill(400, 0);
    bucket.spend(8_000);
    expect(bucket.nextRequest(0, false).wanted).toBe(4_000);
    bucket.spend(2_000);
    bucket.readyAt(10);
    expect(bucket.nextRequest(0, false).wanted).toBe(80_000);
  });

  it.each([
    { name: 'a round trip if it met no queue', wait: 0, extraTime: 150 },
    { name: 'its part of one if it was queued', wait: 250, extraTime: 15 },
    { name: 'two if it is alone', wait: 250, isAlone: true, extraTime: 300 },
  ])('far from its store, adds to its slice $name', ({ wait, isAlone = false, extraTime }) => {
    const { bucket } = leased(50_000, wait);
    bucket.fill(wait + 400, 0);
    bucket.spend(8_000);
    expect(bucket.nextRequest(150, isAlone)).toEqual({ wanted: 6_000, extraTime, handedBack: 0 });
  });

  it('keeps a lease that a busy process comes late for, and allows for that lateness', () => {
    const { bucket } = leased(1_000, 20);
    bucket.fill(620, 10);
    expect(bucket.offer(1)).toBe(1_000);
    bucket.spend(1_000);
    expect(bucket.nextRequest(0, true)).toMatchObject({ extraTime: 500, handedBack: 0 });
  });

  it.each([
    { spent: 100, wanted: 100 },
    { spent: 5_000, wanted: 1_000 },
  ])('asks for a reserve of $wanted once it has spent $spent', ({ spent, wanted }) => {
    const { bucket } = leased(10_000);
    bucket.spend(spent);
    bucket.nextRequest(0, false);
    expect(bucket.nextRequest(0, false).wanted).toBe(wanted);
  });

  it('hands back, once, what lay untouched, but for the reserve', () => {
    const { bucket } = leased(3_000);
    bucket.spend(1_300);
    bucket.fill(501, 0);
    expect(bucket.offer(1)).toBe(1_000);
    expect([bucket.nextRequest(0, false), bucket.nextRequest(0, false)]).toEqual([
      { wanted: 0, extraTime: 0, handedBack: 700 },
      { wanted: 0, extraTime: 0, handedBack: 0 },
    ]);
  });

  it('keeps its leases over a change of rate, up to a bound, and sooner at a higher one', () => {
    const { bucket } = leased(1_000);
    bucket.addLease(5_000, 0, 80);
    bucket.carryOver(1_500, 4);
    bucket.fill(19, 0);
    expect(bucket.offer(1)).toBe(1_000);
    bucket.fill(20, 0);
    expect(bucket.offer(1)).toBe(1_500);
  });

  it('is a plain bucket while it needs no leases, and carries nothing over', () => {
    const { bucket } = leased(1_000);
    bucket.reset(RATE, false);
    expect(bucket.offer(1)).toBe(20_000);
    bucket.spend(5_000);
    bucket.reset(RATE, true);
    bucket.spend(-5_000);
    expect(bucket.offer(1)).toBe(0);
  });
});
