import { BufferedWriter } from '@x/bytebuf';
import { PeekReader } from '@x/peek';
import type { Duplex } from 'node:stream';
import { type Reply, reply, ReplyError, writeCommand } from './resp.ts';

interface Caller {
  resolve(value: Reply): void;
  reject(error: unknown): void;
}

/** Pipelines by itself: the commands of one turn of the event loop go out in one write. */
export class RedisClient {
  readonly #out: BufferedWriter;
  /** Redis answers in the order in which it was asked. */
  readonly #callers: Caller[] = [];
  readonly #receiving: Promise<void>;

  constructor(socket: Duplex) {
    this.#out = new BufferedWriter(socket);
    this.#receiving = this.#receive(new PeekReader(socket)).catch((error) => this.#fail(error));
  }

  command(...words: string[]): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const sending = this.#out.writeMessage((buf) => {
        writeCommand(buf, words);
        // Last, so that only a command that goes out has a place in the line.
        this.#callers.push({ resolve, reject });
      });
      sending.catch(reject);
    });
  }

  /** Waits for the replies to all earlier commands, and for the connection to end. */
  async quit(): Promise<void> {
    await this.command('QUIT');
    await this.#receiving;
  }

  async #receive(reader: PeekReader): Promise<never> {
    for await (const replies of reader.messageBatches(reply, { preventCancel: true })) {
      const callers = this.#callers.splice(0, replies.length);
      for (const [index, caller] of callers.entries()) {
        const value = replies[index]!;
        if (value instanceof ReplyError) caller.reject(value);
        else caller.resolve(value);
      }
      if (callers.length < replies.length) throw new Error('Redis sent a reply to no command');
    }
    throw new Error('Redis has closed the connection');
  }

  #fail(error: unknown): Promise<void> {
    for (const caller of this.#callers.splice(0)) caller.reject(error);
    return this.#out.abort(error);
  }
}
