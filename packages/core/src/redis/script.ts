import { encodeText } from '../bytes.ts';
import type { Evaluate } from './client.ts';

/** A Lua script that returns an array. It is sent by its hash, and whole only if Redis lacks it. */
export class RedisScript {
  readonly #source: string;
  #sha: string | undefined;

  constructor(source: string) {
    this.#source = source;
  }

  /** Replies come as strings, whatever the client is set to make of numbers. */
  async run(evaluate: Evaluate, keys: string[], args: string[]): Promise<string[]> {
    const sha = (this.#sha ??= await sha1(this.#source));
    const reply = await evaluate('evalSha', sha, keys, args).catch((error: unknown) => {
      if (!(error instanceof Error && error.message.startsWith('NOSCRIPT'))) throw error;
      return evaluate('eval', this.#source, keys, args);
    });
    return (reply as unknown[]).map(String);
  }
}

async function sha1(text: string): Promise<string> {
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-1', encodeText(text)));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
