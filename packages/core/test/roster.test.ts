import { Roster } from '@x/core/internal/node';
import { seededRandom } from '@x/testing';
import { describe, expect, it } from 'vitest';

describe('a Roster', () => {
  it('holds what a Map would, in its order', () => {
    const [roster, map, random] = [new Roster(), new Map(), seededRandom(1)];
    for (let step = 0; step < 2_000; step++) {
      const key = Math.floor(random() * 60);
      if (random() < 0.5) expect(roster.delete(key)).toBe(map.delete(key));
      else for (const each of [roster, map]) each.set(key, step);
      expect([roster.size, roster.has(7), roster.get(7)]).toEqual([
        map.size,
        map.has(7),
        map.get(7),
      ]);
    }
    expect([...roster]).toEqual([...map]);
    expect([...roster.values()]).toEqual([...map.values()]);
    roster.clear();
    expect([...roster.keys()]).toEqual([]);
  });

  it.each([
    (roster, visit) => roster.forEachKey(visit),
    (roster, visit) => {
      for (const key of roster.keys()) visit(key);
    },
  ])('skips keys that are deleted in a walk, and meets those that are added (%#)', (walk) => {
    const roster = new Roster();
    for (let key = 0; key < 1_000; key++) roster.set(key);
    const seen = [];
    walk(roster, (key) => {
      seen.push(key);
      roster.delete(key);
      roster.delete(key + 1);
      if (key === 998) roster.set(1_000);
    });
    expect(seen).toEqual(Array.from({ length: 501 }, (_, index) => 2 * index));
  });
});
