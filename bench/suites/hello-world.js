import { httpContender, PROTOCOLS, WORK } from '../support/http-load.js';

const guards = {
  async limitServer() {
    const { limitServer } = await import('@x/limit-listener');
    return (server) => limitServer(server, { max: 128 });
  },
  async watchServer() {
    const { watchServer } = await import('@x/idle-conn');
    const limits = { idleTimeout: 30_000, readTimeout: 30_000, writeTimeout: 30_000 };
    return (server) => watchServer(server, { ...limits, minRate: { bytesPerSecond: 240 } });
  },
  async throttleServer() {
    const { throttleServer } = await import('@x/throttle/node');
    return (server) => throttleServer(server, { read: 1e11, write: 1e11 });
  },
  async throttleResponse() {
    const { Throttle, ThrottleGroup } = await import('@x/throttle');
    const { throttleResponse } = await import('@x/throttle/node');
    const parent = new Throttle({ bytesPerSecond: 1e10 });
    const users = new ThrottleGroup({ bytesPerSecond: 1e9, parent });
    const middleware = ({ socket }, response) =>
      throttleResponse(response, users.get(socket.remotePort));
    return (server) => server.prependListener('request', middleware);
  },
};

const ANSWERS = {
  'hello-world': { body: 'Hello, world!', connections: 32, each: 200 },
  '1 MB answers': { body: Buffer.alloc(1e6, 'x').fill('!', 1e6 - 1), connections: 4, each: 50 },
};

function workload(protocol, answer) {
  const guardedBy =
    (...names) =>
    async () => {
      const attachers = await Promise.all(names.map((name) => guards[name]()));
      const attachAll = (server) => attachers.forEach((attach) => attach(server));
      return httpContender(attachAll, { protocol, ...ANSWERS[answer] });
    };
  // The other guards by themselves are measured where they cost most.
  const isFull = protocol === 'HTTP' && answer === 'hello-world';
  const least = {
    ...(isFull && { limitServer: 0.95, watchServer: 0.95, throttleResponse: 0.9 }),
    throttleServer: 0.95,
  };
  return {
    name: `${answer} over ${protocol}, with limits that do not bind`,
    unit: 'req/s',
    rounds: 8,
    warmups: 4,
    sittings: 6,
    contenders: {
      bare: guardedBy(),
      // Its distance from 1 is the noise.
      'bare again': guardedBy(),
      ...Object.fromEntries(Object.keys(least).map((name) => [name, guardedBy(name)])),
      'all three': guardedBy('limitServer', 'throttleServer', 'watchServer'),
    },
    targets: Object.entries({ 'bare again': undefined, ...least, 'all three': 0.92 }).map(
      ([of, atLeast]) => ({ of, over: 'bare', metric: WORK, atLeast }),
    ),
  };
}

export default Object.keys(ANSWERS).flatMap((answer) =>
  PROTOCOLS.map((protocol) => workload(protocol, answer)),
);
