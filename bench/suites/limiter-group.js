const KEYS = 1_000_000;
const CALLS = 1_000_000;

function heapUsed() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** New keys in each round, of which `atOnce` hold a permit at a time. */
async function churnContender(atOnce) {
  const { LimiterGroup } = await import('@x/limit-listener');
  const group = new LimiterGroup(3);
  let nextKey = 0;
  function churn() {
    const permits = Array.from({ length: atOnce });
    for (let index = 0; index < KEYS; index++) {
      permits[index % atOnce]?.release();
      permits[index % atOnce] = group.get(`user ${nextKey++}`).tryAcquire();
    }
    for (const permit of permits) permit.release();
  }
  // Before the first round, so that what any round leaves is counted.
  const before = heapUsed();
  return () => {
    churn();
    const metrics = { 'keys left': group.size, 'KB left': (heapUsed() - before) / 1000 };
    return { metrics, digest: KEYS };
  };
}

/** Asks a store of `size` keys for `asked` of them, in a scattered order. */
function getRound(store, size, asked) {
  return () => {
    let held = 0;
    for (let call = 0, index = 0; call < CALLS; call++, index = (index + 7919) % asked) {
      held += store.get(index * (size / asked)).active;
    }
    return { amount: CALLS, digest: held };
  };
}

async function groupContender(size, asked) {
  const { LimiterGroup } = await import('@x/limit-listener');
  const group = new LimiterGroup(3);
  for (let key = 0; key < size; key++) group.get(key).tryAcquire();
  return getRound(group, size, asked);
}

async function mapContender(size, asked) {
  const { Limiter } = await import('@x/limit-listener');
  const map = new Map();
  for (let key = 0; key < size; key++) map.set(key, new Limiter(3)).get(key).tryAcquire();
  return getRound(map, size, asked);
}

export default [
  {
    name: 'a million keys come and go',
    rounds: 2,
    warmups: 0,
    contenders: {
      '1,000 at once': () => churnContender(1000),
      'all at once': () => churnContender(KEYS),
    },
    targets: ['1,000 at once', 'all at once'].flatMap((of) => [
      { of, metric: 'keys left', atMost: 0 },
      // Under a byte for each key. Compiled code takes some.
      { of, metric: 'KB left', atMost: 500 },
    ]),
  },
  // The entries of a large table lie far apart in memory, which slows a bare Map too.
  ...Object.entries({ '1,000 keys': 1000, 'every key': KEYS }).map(([name, asked]) => ({
    name: `get of ${name}`,
    unit: 'gets/s',
    rounds: 7,
    contenders: {
      'group of 1,000,000': () => groupContender(KEYS, asked),
      'group of 1,000': () => groupContender(1000, 1000),
      'Map of 1,000,000': () => mapContender(KEYS, asked),
      'Map of 1,000': () => mapContender(1000, 1000),
    },
    targets: [
      { of: 'group of 1,000,000', over: 'group of 1,000', atLeast: 0.8 },
      { of: 'Map of 1,000,000', over: 'Map of 1,000' },
    ],
  })),
];
