import { LongLivedMap } from '@x/core/internal/node';
import { seededRandom } from '@x/testing';
import { describe, expect, it } from 'vitest';

describe('a LongLivedMap', () => {
  it('holds what a Map would, in its order', () => {
    const [subject, map, random] = [new LongLivedMap(), new Map(), seededRandom(1)];
    for (let step = 0; step < 2_000; step++) {
      const key = Math.floor(random() * 60);
      if (random() < 0.5) expect(subject.delete(key)).toBe(map.delete(key));
      else for (const each of [subject, map]) each.set(key, step);
      expect([subject.size, subject.has(7), subject.get(7)]).toEqual([
        map.size,
        map.has(7),
        map.get(7),
      ]);
    }
    expect([...subject]).toEqual([...map]);
    expect([...subject.values()]).toEqual([...map.values()]);
    subject.clear();
    expect([...subject.keys()]).toEqual([]);
  });

  it('skips keys that are deleted during an iteration, and meets those that are added', () => {
    const subject = new LongLivedMap();
    for (let key = 0; key < 1_000; key++) subject.set(key);
    const seen = [];
    for (const key of subject.keys()) {
      seen.push(key);
      subject.delete(key);
      subject.delete(key + 1);
      if (key === 998) subject.set(1_000);
    }
    expect(seen).toEqual(Array.from({ length: 501 }, (_, index) => 2 * index));
  });
});
