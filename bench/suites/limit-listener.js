import { startProxy } from '../../packages/testing/src/servers/proxies.js';
import { keepAliveContender } from '../support/keep-alive-crowd.js';
import { crowdClients, crowdServer, peakOf } from '../support/limit-listener-crowd.js';

const CLIENTS = 5000;
const CAP = 100;
const CALLS = 200_000;
const BUSY = { clients: 200, each: 20, handlerTime: 10 };
const BUSY_CAP = 20;

async function crowdContender(attach) {
  const { port, takeSpans } = await crowdServer(attach, 5);
  const sendClients = crowdClients();
  return async () => {
    const served = await sendClients([port], CLIENTS);
    const metrics = { dropped: CLIENTS - served, 'most at once': peakOf(await takeSpans()) };
    return { amount: served, metrics, digest: CLIENTS };
  };
}

/** Keeps `length` callers in line: whoever is served joins it again. */
async function queueContender(length) {
  const { Limiter } = await import('@x/limit-listener');
  const limiter = new Limiter(1);
  const line = Array.from({ length }, () => limiter.acquire());
  let front = 0;
  return async () => {
    for (let call = 0; call < CALLS; call++, front = (front + 1) % length) {
      const permit = await line[front];
      line[front] = limiter.acquire();
      if (call % 20 === 0) {
        const controller = new AbortController();
        limiter.acquire(controller).catch(() => {});
        controller.abort('cancelled');
      }
      permit.release();
    }
    return { amount: CALLS, digest: limiter.waiting - length };
  };
}

export default [
  {
    name: '200 busy keep-alive clients through a cap of 20',
    unit: 'req/s',
    rounds: 7,
    contenders: {
      async limitServer() {
        const { limitServer } = await import('@x/limit-listener');
        return keepAliveContender((server) => {
          limitServer(server, { max: BUSY_CAP });
          return server.address().port;
        }, BUSY);
      },
      'HAProxy maxconn': () =>
        keepAliveContender(async (server) => {
          const options = { upstream: server.address().port, maxconn: BUSY_CAP };
          return (await startProxy('haproxy', options)).port;
        }, BUSY),
    },
    targets: [
      { of: 'limitServer', over: 'HAProxy maxconn', atLeast: 1 },
      { of: 'limitServer', over: 'HAProxy maxconn', metric: 'p99 ms', atMost: 1.1 },
      { of: 'limitServer', metric: 'most at once', atMost: BUSY_CAP },
    ],
  },
  {
    name: '5,000 clients through a cap of 100',
    unit: 'served/s',
    rounds: 3,
    warmups: 1,
    contenders: {
      async limitServer() {
        const { limitServer } = await import('@x/limit-listener');
        return crowdContender((server) => limitServer(server, { max: CAP, maxWaiting: CLIENTS }));
      },
      'server.maxConnections': () => crowdContender((server) => (server.maxConnections = CAP)),
    },
    targets: [
      { of: 'limitServer', metric: 'dropped', atMost: 0 },
      { of: 'limitServer', metric: 'most at once', atMost: CAP },
    ],
  },
  {
    name: 'Limiter with a long line, 1 in 20 cancelling',
    unit: 'permits/s',
    contenders: {
      '100,000 waiters': () => queueContender(100_000),
      '10,000 waiters': () => queueContender(10_000),
      '100 waiters': () => queueContender(100),
    },
    targets: [
      { of: '100,000 waiters', over: '10,000 waiters' },
      { of: '100,000 waiters', over: '100 waiters' },
    ],
  },
];
