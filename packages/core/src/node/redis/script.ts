import { encodeText } from '../../support/bytes.ts';
import { wrongType } from '../../support/check.ts';
import type { Evaluate } from './client.ts';

/**
 * A Lua script that returns an array. It is sent by its hash, and whole only if Redis lacks it.
 *
 * A Redis that is out of memory refuses a script only if its first write could add data. So start
 * with one that cannot, and the limit goes on being shared.
 */
export class RedisScript {
  readonly #source: string;
  #sha: string | undefined;

  constructor(source: string) {
    this.#source = source;
  }

  /** Replies come as strings, whatever the client is set to make of numbers. */
  async run(evaluate: Evaluate, keys: string[], args: string[]): Promise<string[]> {
    const sha = (this.#sha ??= await sha1(this.#source));
    let reply: unknown;
    try {
      reply = await evaluate('evalSha', sha, keys, args);
    } catch (error) {
      if (!(error instanceof Error && error.message.startsWith('NOSCRIPT'))) throw error;
      reply = await evaluate('eval', this.#source, keys, args);
    }
    if (!Array.isArray(reply))
      throw wrongType("The client's reply", 'a promise of an array', reply);
    return reply.map(String);
  }
}

async function sha1(text: string): Promise<string> {
  const hash = new Uint8Array(await crypto.subtle.digest('SHA-1', encodeText(text)));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
