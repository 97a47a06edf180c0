import { httpContender } from '../support/http-load.js';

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
    return (server) => throttleServer(server, { read: 1e10, write: 1e10 });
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

const guardedBy =
  (...names) =>
  async () => {
    const attachers = await Promise.all(names.map((name) => guards[name]()));
    return httpContender((server) => attachers.forEach((attach) => attach(server)));
  };

export default [
  {
    name: 'an http server whose limits do not bind',
    unit: 'req/s',
    rounds: 8,
    warmups: 4,
    sittings: 8,
    contenders: {
      bare: guardedBy(),
      // Its distance from 1 is the noise.
      'bare again': guardedBy(),
      ...Object.fromEntries(Object.keys(guards).map((name) => [name, guardedBy(name)])),
      'all three': guardedBy('limitServer', 'throttleServer', 'watchServer'),
    },
    targets: [
      { of: 'bare again', over: 'bare' },
      { of: 'limitServer', over: 'bare', atLeast: 0.95 },
      { of: 'watchServer', over: 'bare', atLeast: 0.95 },
      { of: 'throttleServer', over: 'bare', atLeast: 0.85 },
      { of: 'throttleResponse', over: 'bare', atLeast: 0.9 },
      { of: 'all three', over: 'bare', atLeast: 0.85 },
    ],
  },
];
