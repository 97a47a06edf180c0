import { Alarm, closedError } from '@x/core/internal';
import { connectionOf, patchMethod } from '@x/core/internal/node';
import { Socket } from 'node:net';
import { bindCallback } from './bind-callback.ts';
import { ClosedPeerAllowance, TAIL_TIME } from './closed-peer-allowance.ts';
import { type Done, parseFromStream, queuedWritesOf } from './node-internals.ts';
import { keepOpenAtClose } from './keep-open-at-close.ts';
import {
  bytesOf,
  gatesOf,
  isSlowingWrite,
  MAX_IMMEDIATE_TAIL,
  shortTailOf,
  WriteGate,
} from './write-gate.ts';

const PREPARED: unique symbol = Symbol('prepared for slowed writes');

/** Limits what is written to a socket, or to any Duplex that is used as one. */
export class SocketWriteGate extends WriteGate<Socket> {
  /** Made when bytes are first slowed. */
  #allowance: ClosedPeerAllowance | undefined;

  /** Input has passed late, and so will its answer. */
  noteLateInput(): void {
    (this.#allowance ??= new ClosedPeerAllowance(this.stream)).renew();
  }

  protected override admit(size: number, done: Done): Done | undefined {
    const allowance = this.#allowance;
    if (!allowance) return super.admit(size, done);
    if (allowance.failure) return undefined;
    return super.admit(size, (error) => done(allowance.outcomeOf(error, size)));
  }

  protected beginSlowing(done: Done): Done {
    prepare(this.stream);
    const stopKeepingOpen = keepOpenAtClose(this.stream);
    // Afterwards, as `done` starts the next write, which is likely to be slowed too.
    return (error) => {
      try {
        done(error);
      } finally {
        stopKeepingOpen();
      }
    };
  }

  protected sendPiece(parts: Buffer[], size: number, done: Done): void {
    const allowance = (this.#allowance ??= new ClosedPeerAllowance(this.stream));
    const afterPiece: Done = (error) => {
      if (error) return this.finish(allowance.outcomeOf(error, size + this.size));
      allowance.renew();
      done();
    };
    if (allowance.failure) afterPiece(allowance.failure);
    else this.writeParts(parts, afterPiece);
  }
}

/** Patches what only a socket with slowed writes needs, so that others pay nothing for it. */
function prepare(socket: Socket & { [PREPARED]?: true }): void {
  if (socket[PREPARED]) return;
  socket[PREPARED] = true;
  if (socket instanceof Socket) {
    Object.defineProperty(socket, 'bytesWritten', { configurable: true, get: bytesWritten });
  }
  for (const name of ['write', 'end']) {
    patchMethod(
      socket,
      name,
      (method) =>
        (...args) =>
          method.apply(socket, isSlowingWrite(socket) ? args.map(bindCallback) : args),
    );
  }
  patchMethod(socket, '_destroy', (destroy) => (...args) => {
    sendTail(socket, () => destroy.apply(socket, args));
  });
}

/** As on any socket, it includes all that has been written and has yet to go out. */
function bytesWritten(this: Socket): number {
  const others = Reflect.get(Socket.prototype, 'bytesWritten', this);
  return gatesOf(this).reduce((sum, { size }) => sum + size, others);
}

/**
 * An app that writes and then destroys its socket counts on the kernel to have taken the bytes. So a
 * short tail goes out before `close` closes the descriptor.
 */
function sendTail(socket: Socket, close: () => void): void {
  const gates = gatesOf(socket);
  const first = gates.findLast(({ busy }) => busy);
  const size = first && isTakingOutput(socket) ? shortTailOf(socket) : undefined;
  const dropRest = (): void => {
    for (const gate of gates) gate.takeAll();
    close();
  };
  if (!first || size === undefined) return dropRest();
  const alarm = new Alarm(() => first.finish(closedError('socket')), { keepAlive: false });
  alarm.setAt(performance.now() + TAIL_TIME);
  // A destroyed stream discards input, which a parser on its handle would not.
  parseFromStream(socket);
  first.extend(queuedWritesOf(socket).map(bytesOf), () => {
    alarm.clear();
    dropRest();
  });
  if (size <= MAX_IMMEDIATE_TAIL) for (const gate of gates) gate.open();
}

function isTakingOutput(socket: Socket): boolean {
  const { accepted } = connectionOf(socket);
  if (socket.connecting || (accepted !== socket && accepted.destroyed)) return false;
  const { syscall } = (socket.errored ?? {}) as NodeJS.ErrnoException;
  return !syscall && connectionOf(socket).wire.writeQueueSize === 0;
}
