import { RedisServer } from '../../packages/testing/src/redis/redis-server.js';

/** Starts a Redis, and gives a way to measure what some work costs it. */
export async function meteredRedis() {
  const { Redis } = await import('ioredis');
  const { port } = await RedisServer.start();
  const connect = () => new Redis({ host: '127.0.0.1', port });
  const admin = connect();

  async function counters() {
    const info = await admin.info('all');
    const field = (name) => Number(new RegExp(`${name}([\\d.]+)`).exec(info)?.[1] ?? 0);
    return {
      time: performance.now(),
      calls: field('cmdstat_evalsha:calls=') + field('cmdstat_eval:calls='),
      cpu: field('used_cpu_sys:') + field('used_cpu_user:'),
    };
  }

  /** What Redis goes through during `work`. Its CPU includes its share of the network's work. */
  async function measure(work) {
    const before = await counters();
    const result = await work();
    const after = await counters();
    const calls = after.calls - before.calls;
    return {
      result,
      calls,
      callsPerSecond: (calls * 1000) / (after.time - before.time),
      microsecondsPerCall: ((after.cpu - before.cpu) * 1e6) / calls,
    };
  }

  return { port, connect, measure };
}
