import { Redis } from 'ioredis';
import { setTimeout } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { LOOPBACK } from '../fixtures.ts';
import { RedisServer } from './redis-server.js';

export interface Address {
  readonly host: string;
  readonly port: number;
}

export const addressOf = ({ port }: { port: number }): Address => ({ host: LOOPBACK, port });

/** A server that is killed when the test ends. */
export async function startRedis(
  options?: Parameters<typeof RedisServer.start>[0],
): Promise<RedisServer> {
  const server = await RedisServer.start(options);
  onTestFinished(() => server.kill());
  return server;
}

/** A connection for the test's own commands, until it ends. */
export function adminOf(server: RedisServer): Redis {
  const admin = new Redis({ ...addressOf(server), retryStrategy: () => 20 }).on('error', () => {});
  onTestFinished(() => admin.disconnect());
  return admin;
}

/** Repeats `check` until it passes, for as long as a failover can take on a busy machine. */
export async function eventually(check: () => unknown): Promise<void> {
  for (const giveUpAt = process.uptime() + 50; ; await setTimeout(25)) {
    try {
      return void (await check());
    } catch (error) {
      if (process.uptime() > giveUpAt) throw error;
    }
  }
}
