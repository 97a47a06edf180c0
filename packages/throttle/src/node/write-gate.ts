import { closedError } from '@x/core/internal';
import { type Connection, connectionOf, onClose, type QueuedWrite } from '@x/core/internal/node';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Share } from '../schedule/share.ts';
import { Grace } from './grace.ts';
import { bytesOf, type Done, sizeOf, totalSizeOf } from './socket-output.ts';
import { Valve } from './valve.ts';

const GATES: unique symbol = Symbol('write gates');
const NONE: readonly WriteGate[] = [];

type Gated = Duplex & { [GATES]?: readonly WriteGate[] };

/** The gates that `stream` has, in use or not. */
export const gatesOf = (stream: Gated): readonly WriteGate[] => stream[GATES] ?? NONE;

/** Whether a write is on its way through a gate of `stream` in pieces. */
export const isSlowingWrite = (stream: Duplex): boolean => gatesOf(stream).some(({ busy }) => busy);

/**
 * Limits what is written to `stream` from now on, beside any limits that it has. `socket` carries it.
 *
 * @returns The gate, or `undefined` if the stream is under `share` already.
 */
export function gateWrites(stream: Duplex, socket: Socket, share: Share): WriteGate | undefined {
  let free: WriteGate | undefined;
  for (const gate of gatesOf(stream)) {
    if (gate.share === share) return undefined;
    if (!gate.share) free = gate;
  }
  free ??= new WriteGate(stream, socket);
  free.setShare(share);
  return free;
}

/**
 * A valve in a stream that is someone else's, between its queue and its `_write`. All that writers
 * see, from `'drain'` to `'finish'`, is then the stream's own doing, as if its peer were slow.
 * It stays for the life of the stream, as removing a property would slow every later use of it.
 */
export class WriteGate {
  share: Share | undefined;
  readonly #valve: Valve;
  readonly #grace: Grace;
  #done: Done | undefined;

  /** Lets writes pass, until the gate is next used. Call it only while none is slowed. */
  readonly lift = (): void => this.setShare(undefined);

  constructor(stream: Gated, socket: Socket) {
    let known: Connection | undefined;
    const connection = (): Connection => (known ??= connectionOf(socket));
    this.#grace = new Grace(connection);
    const write = stream._write.bind(stream);
    const writev = stream._writev?.bind(stream);
    const valve: Valve = (this.#valve = new Valve(undefined, {
      send: (parts, size) => {
        if (stream.destroyed) return false;
        const afterPiece: Done = (error) => {
          if (!this.#grace.afterPiece(valve, size, error)) this.#abandon(error!);
        };
        const encoding = 'buffer' as BufferEncoding;
        if (parts.length === 1) write(parts[0], encoding, afterPiece);
        else
          writev!(
            parts.map((chunk) => ({ chunk, encoding })),
            afterPiece,
          );
        return false;
      },
      drained: () => this.#finish(),
      hold: (change) => (connection().writeHolds += change),
      fail: (error) => stream.destroy(error),
    }));

    stream._write = (chunk: Buffer | string, encoding, done) => {
      if (this.#grace.failure) return this.#discard([{ chunk, encoding }], done);
      const size = this.share ? sizeOf({ chunk, encoding }) : 0;
      if (valve.admits(size)) write(chunk, encoding, this.#graced(size, done));
      else this.#slow([{ chunk, encoding }], done);
    };
    if (writev) {
      stream._writev = (writes: QueuedWrite[], done) => {
        if (this.#grace.failure) return this.#discard(writes, done);
        const size = this.share ? totalSizeOf(writes) : 0;
        if (valve.admits(size)) writev(writes, this.#graced(size, done));
        else this.#slow(writes, done);
      };
    }
    stream[GATES] = [...gatesOf(stream), this];
    onClose(stream, () => this.#abandon());
  }

  get busy(): boolean {
    return this.#done !== undefined;
  }

  setShare(share: Share | undefined): void {
    this.share = share;
    this.#valve.setShare(share);
  }

  #graced(size: number, done: Done): Done {
    if (!this.share || !this.#grace.hasBegun) return done;
    return (error) => done(this.#grace.outcomeOf(error, size));
  }

  #discard(writes: readonly QueuedWrite[], done: Done): void {
    done(this.#grace.outcomeOf(this.#grace.failure, totalSizeOf(writes)));
  }

  #slow(writes: readonly QueuedWrite[], done: Done): void {
    this.#done = done;
    this.#valve.put(writes.map(bytesOf));
  }

  #finish(error?: Error): void {
    const done = this.#done;
    this.#done = undefined;
    done?.(error);
  }

  #abandon(error?: Error): void {
    this.#valve.close();
    if (this.busy) this.#finish(error ?? closedError('connection'));
  }
}
