import { setTimeout as sleep } from 'node:timers/promises';
import { downloadContender, feed } from '../support/downloads.js';

const USERS = { count: 1000, rate: 1e5, settle: 1000, measure: 4000 };
const TOTAL = USERS.count * USERS.rate;
const SHARED = 'one shared limit';
const GROUP = 'ThrottleGroup';
const KEYS = 1e6;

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
    contenders: {
      async [GROUP]() {
        const { Throttle, ThrottleGroup } = await load();
        const parent = new Throttle({ bytesPerSecond: Infinity });
        const users = new ThrottleGroup({ bytesPerSecond: 1e6, parent });
        return async () => {
          const [heapBefore, start] = [liveHeap(), performance.now()];
          for (let key = 0; key < KEYS; key++) await users.get(`user ${key}`).take(100);
          const each = ((performance.now() - start) * 1000) / KEYS;
          const atPeak = liveHeap() - heapBefore;
          while (users.size > 0) await sleep(100);
          const left = liveHeap() - heapBefore;
          const metrics = {
            'µs a key': each,
            'MB at the peak': atPeak / 1e6,
            'MB left': left / 1e6,
          };
          return { digest: parent.bytesPassed, metrics };
        };
      },
    },
    targets: [{ of: GROUP, metric: 'MB left', atMost: 1 }],
  },
];
