import type { Server } from 'node:net';
import { onTestFinished } from 'vitest';
import type { ProxyName } from '../proxies.js';
import { type Answer, type Ask, decodeAnswer, encodeAsk } from '../service.ts';

/** A library's own client, which opens its connection at once. It is closed when the test ends. */
export interface StackClient {
  ask(ask?: Ask): Promise<Answer>;
  close(): void;
}

/** A server as teams run it: made by a library, or behind a proxy. */
export interface ServerStack {
  readonly name: string;
  /** Clients go through this program, which holds the server's connections itself. */
  readonly proxy?: ProxyName;
  /** What a stage is put on. Not yet listening. */
  create(): Server;
  connect(port: number): StackClient;
}

export function clientOf(
  send: (message: Buffer) => Promise<Buffer>,
  close: () => void,
): StackClient {
  onTestFinished(close);
  return { ask: async (ask = {}) => decodeAnswer(await send(encodeAsk(ask))), close };
}
