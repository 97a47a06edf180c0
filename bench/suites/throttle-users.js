import { setTimeout as sleep } from 'node:timers/promises';
import { downloadContender, feed } from '../support/downloads.js';

const USERS = { count: 1000, rate: 1e5, settle: 1000, measure: 4000 };
const TOTAL = USERS.count * USERS.rate;
const SHARED = 'one shared limit';
const GROUP = 'ThrottleGroup';
const BILLED = 'with onUsage and quotas';
const [EARLY, LATE] = ['after 100,000 keys', 'after 900,000 keys'];
const [FEW, MANY] = ['among 100 keys', 'among 50,000 keys'];
const KEYS = 1e6;
const BATCH = 1e5;

const load = async () => ({
  ...(await import('@x/throttle')),
  ...(await import('@x/throttle/node')),
});

/** `makeLimits` gives the function that finds a user's Throttle. A user is an address. */
const downloads = (makeLimits) => async () => {
  const library = await load();
  const throttleOf = makeLimits(library);
  // What a file stream gives.
  const chunk = Buffer.alloc(2 ** 16);
  const respond = (response) => {
    library.throttleResponse(response, throttleOf(response.socket.remoteAddress));
    feed(response, chunk);
  };
  return downloadContender(respond, undefined, USERS);
};

function liveHeap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** With `isBilled`, `count` gives what `onUsage` has heard of. */
async function newGroup(isBilled) {
  const { Throttle, ThrottleGroup } = await load();
  const parent = new Throttle({ bytesPerSecond: Infinity });
  const options = { bytesPerSecond: 1e6, parent };
  if (!isBilled) return { users: new ThrottleGroup(options), count: () => parent.bytesPassed };
  let reported = 0;
  const onUsage = (_, bytes) => void (reported += bytes);
  const users = new ThrottleGroup(() => new Throttle({ ...options, quota: 1e9 }), { onUsage });
  return { users, count: () => reported };
}

const passingKeys = (isBilled) => async () => {
  const { users, count } = await newGroup(isBilled);
  return async () => {
    const [heapBefore, start] = [liveHeap(), performance.now()];
    for (let key = 0; key < KEYS; key++) await users.get(`user ${key}`).take(100);
    const each = ((performance.now() - start) * 1000) / KEYS;
    const atPeak = liveHeap() - heapBefore;
    while (users.size > 0) await sleep(100);
    // The group drops its last note of a key in a finalizer, which runs after a collection.
    liveHeap();
    await sleep(100);
    const left = liveHeap() - heapBefore;
    const metrics = { 'µs a key': each, 'MB at the peak': atPeak / 1e6, 'MB left': left / 1e6 };
    return { digest: count(), metrics };
  };
};

function timeGets(users, count, keyAt) {
  const before = process.cpuUsage();
  for (let index = 0; index < count; index++) users.get(keyAt(index));
  const { user, system } = process.cpuUsage(before);
  users.close();
  return { digest: count, metrics: { 'CPU µs a get': (user + system) / count } };
}

const newKeysAfter = (earlier) => async () => async () => {
  const { users } = await newGroup(true);
  for (let key = 0; key < earlier; key++) users.get(key);
  return timeGets(users, BATCH, (index) => earlier + index);
};

/** The same 100 keys are asked for at each size, so that the processor's cache plays no part. */
const knownKeysAmong = (size) => async () => async () => {
  const { users } = await newGroup(true);
  for (let key = 0; key < size; key++) users.get(key);
  return timeGets(users, KEYS, (index) => (index % 100) * (size / 100));
};

export default [
  {
    name: '1,000 users with a response each, at 100 KB/s, under one parent',
    rounds: 3,
    warmups: 1,
    contenders: {
      [SHARED]: downloads(({ Throttle }) => {
        const all = new Throttle({ bytesPerSecond: TOTAL });
        return () => all;
      }),
      [GROUP]: downloads(({ Throttle, ThrottleGroup }) => {
        // With room to spare, so that it is each user's own limit that binds.
        const parent = new Throttle({ bytesPerSecond: 1.25 * TOTAL });
        const users = new ThrottleGroup({ bytesPerSecond: USERS.rate, parent });
        return (user) => users.get(user);
      }),
    },
    targets: [
      { of: GROUP, metric: 'worst error %', atMost: 2 },
      { of: GROUP, metric: 'Jain index', atLeast: 0.99 },
      { of: GROUP, over: SHARED, metric: '% of a core', atMost: 2 },
    ],
  },
  {
    name: 'a million keys that come and go',
    rounds: 1,
    warmups: 0,
    contenders: { [GROUP]: passingKeys(false), [BILLED]: passingKeys(true) },
    targets: [GROUP, BILLED].map((of) => ({ of, metric: 'MB left', atMost: 1 })),
  },
  {
    name: 'get of a new key, with onUsage, early and late in a million',
    rounds: 1,
    warmups: 0,
    contenders: { [EARLY]: newKeysAfter(BATCH), [LATE]: newKeysAfter(KEYS - BATCH) },
    targets: [{ of: LATE, over: EARLY, metric: 'CPU µs a get', atMost: 1.5 }],
  },
  {
    name: 'get of a known key, with onUsage',
    rounds: 3,
    warmups: 1,
    contenders: { [FEW]: knownKeysAmong(100), [MANY]: knownKeysAmong(50_000) },
    targets: [{ of: MANY, over: FEW, metric: 'CPU µs a get', atMost: 1.5 }],
  },
];
