import type { Redis } from 'ioredis';

type Arguments = [script: string, keyCount: number, ...rest: string[]];

/**
 * What becomes of a call: it is answered; it runs and its answer is lost; it never runs; or it fails
 * and still runs later, as one does that timed out in a client's queue.
 */
type Fate = 'answered' | 'unanswered' | 'lost' | 'delayed';

/** A client over `admin`, whose calls meet the `fate` that the test sets. */
export function unreliable(admin: Redis) {
  const delayed: (() => Promise<unknown>)[] = [];
  async function call(command: string, args: Arguments): Promise<unknown> {
    const { fate } = client;
    const send = (): Promise<unknown> => admin.call(command, ...args);
    if (fate === 'answered') return send();
    if (fate === 'unanswered') await send();
    if (fate === 'delayed') delayed.push(send);
    throw new Error(`The call is ${fate}`);
  }
  const client = {
    fate: 'answered' as Fate,
    eval: (...args: Arguments) => call('EVAL', args),
    evalsha: (...args: Arguments) => call('EVALSHA', args),
    /** Runs the delayed calls, and answers those to come. */
    async recover(): Promise<void> {
      await Promise.all(delayed.splice(0).map((send) => send()));
      client.fate = 'answered';
    },
  };
  return client;
}
