import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Bucket } from '../src/schedule/bucket.ts';
import { QueueMember, FairQueue } from '../src/schedule/fair-queue.ts';
import { Meter } from '../src/schedule/meter.ts';

function emptyBucket(bytesPerSecond: number, burst: number): Bucket {
  const bucket = new Bucket({ bytesPerSecond, burst }, 0);
  bucket.spend(burst);
  return bucket;
}

describe('a bucket', () => {
  it('starts full, earns at its rate, and stops at the burst', () => {
    expect(new Bucket({ bytesPerSecond: 1_000, burst: 100 }, 0).offer(1)).toBe(100);
    const bucket = emptyBucket(1_000, 100);
    const offers = [0.5, 30.5, 1e9].map((time) => (bucket.fill(time, 0), bucket.offer(1)));
    expect(offers).toEqual([0, 30, 100]);
  });

  it('earns past the burst only by the slack that it is given', () => {
    const bucket = emptyBucket(1_000, 100);
    bucket.fill(500, 10);
    expect(bucket.offer(1)).toBe(110);
    bucket.fill(500, 0);
    expect(bucket.offer(1)).toBe(100);
  });

  it('is ready at the very time that it names, at any rate', () => {
    const rate = fc.double({ min: 1, max: 1e9, noNaN: true });
    const count = fc.integer({ min: 1, max: 1e6 });
    const property = fc.property(rate, count, count, (bytesPerSecond, burst, demand) => {
      const bucket = emptyBucket(bytesPerSecond, burst);
      const least = Math.min(demand, bucket.piece);
      const readyAt = bucket.readyAt(demand);
      bucket.fill(readyAt * 0.999, 0);
      expect(bucket.offer(least)).toBe(0);
      bucket.fill(readyAt, 0);
      expect(bucket.offer(least)).toBe(least);
    });
    fc.assert(property, { seed: 1 });
  });

  it('goes to Infinity and back with one burst', () => {
    const bucket = emptyBucket(1_000, 100);
    bucket.setRate({ bytesPerSecond: Infinity, burst: Infinity });
    bucket.fill(0, 0);
    bucket.spend(1e15);
    expect(bucket.offer(1)).toBe(Infinity);
    bucket.setRate({ bytesPerSecond: 10, burst: 5 });
    expect(bucket.offer(1)).toBe(5);
  });
});

describe('a fair queue', () => {
  it('always puts first whoever has been served least', () => {
    const step = fc.tuple(
      fc.constantFrom('add', 'remove', 'charge', 'refund'),
      fc.nat(19),
      fc.nat(99),
    );
    const property = fc.property(fc.array(step, { minLength: 100, maxLength: 300 }), (steps) => {
      const queue = new FairQueue();
      const members = Array.from({ length: 20 }, () => new QueueMember());
      const queued = new Set<QueueMember>();
      for (const [action, index, amount] of steps) {
        const member = members[index]!;
        if (action === 'add') queued.add(member);
        if (action === 'remove') queued.delete(member);
        if (action !== 'charge') queue[action](member, amount);
        else if (queue.first) queue.charge(queue.first, amount);
        const least = Math.min(...Array.from(queued, ({ served }) => served));
        expect([queue.size, queue.first?.served ?? Infinity]).toEqual([queued.size, least]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });
});

describe('a meter', () => {
  it('shows the last second, and keeps the total', () => {
    const meter = new Meter();
    for (let time = 5; time < 3_000; time += 10) meter.add(10, time);
    expect([3_000, 3_550, 4_000, 1e9].map((time) => meter.rate(time))).toEqual([1_000, 450, 0, 0]);
    expect(meter.total).toBe(3_000);
  });
});
