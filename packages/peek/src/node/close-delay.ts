import type { Server } from 'node:net';
import { patchMethod } from '@x/core/internal/node';

/** Holds a server's `'close'` event back, and so its `close` callback, while work is under way. */
export class CloseDelay {
  readonly #server: Server;
  #holds = 0;
  #postponed = false;

  constructor(server: Server) {
    this.#server = server;
    patchMethod(server, 'emit', (emit) => (...args) => {
      if (args[0] !== 'close' || this.#holds === 0) return emit.apply(server, args);
      this.#postponed = true;
      return false;
    });
  }

  /** @returns The function that ends the hold. Call it once. */
  hold(): () => void {
    this.#holds++;
    return () => {
      if (--this.#holds > 0 || !this.#postponed) return;
      this.#postponed = false;
      this.#server.emit('close');
    };
  }
}
