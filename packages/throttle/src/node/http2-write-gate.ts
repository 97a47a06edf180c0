import { nextTurn } from '@x/core/internal';
import { patchMethod } from '@x/core/internal/node';
import type { Http2Stream, ServerHttp2Stream } from 'node:http2';
import { noop } from '../noop.ts';
import type { Account } from './account.ts';
import { type Done, queuedWritesOf, writeWithoutEnding } from './node-internals.ts';
import { respondWithFD, respondWithFile } from './respond-with-file.ts';
import { bytesOf, gatesOf, isSlowingWrite, shortTailOf, WriteGate } from './write-gate.ts';

const PREPARED: unique symbol = Symbol('prepared for slowed writes');
/** The states of a stream that nghttp2 has closed: it may have forgotten it too. */
const [IDLE, CLOSED] = [1, 7];

/** Limits the data that an HTTP/2 stream sends, files included. */
export class Http2WriteGate extends WriteGate<Http2Stream> {
  constructor(stream: Http2Stream, account: Account) {
    super(stream, account);
    if (!('respondWithFile' in stream)) return;
    // Not by `patchMethod`, which costs too much for each request.
    (stream as ServerHttp2Stream).respondWithFile = respondWithFile;
    (stream as ServerHttp2Stream).respondWithFD = respondWithFD;
  }

  protected beginSlowing(done: Done): Done {
    const stream = this.stream as ServerHttp2Stream;
    prepare(stream);
    // As Node does at a write. An app would else take a held body for none, and answer anew.
    if (!stream.headersSent && !stream.closed && !stream.destroyed) stream.respond();
    return done;
  }

  protected sendPiece(parts: Buffer[], size: number, done: Done): void {
    const { stream } = this;
    if (stream.pending) return void stream.once('ready', () => this.sendPiece(parts, size, done));
    if (!stream.destroyed) writeWithoutEnding(stream, (next) => this.writeParts(parts, next), done);
  }
}

/** Patches what only a stream with slowed writes needs, so that others pay nothing for it. */
function prepare(stream: Http2Stream & { [PREPARED]?: true }): void {
  if (stream[PREPARED]) return;
  stream[PREPARED] = true;
  const destroyIfReset = (): void => {
    const isReset = stream.closed && [IDLE, CLOSED].includes(stream.state.state!);
    if (isReset && isSlowingWrite(stream)) stream.destroy();
  };
  // After the peer's reset with no error, Node would wait for good for the write to finish. The
  // state shows it a turn later.
  stream.on('end', () => nextTurn(destroyIfReset));
  patchMethod(stream, 'close', (close) => (code, ...rest) => {
    if (code) sendTail(stream);
    // With no error, the reset of a stream that has ended waits for its writes.
    else if (isSlowingWrite(stream) && !stream.writableEnded) stream.end();
    return close.call(stream, code, ...rest);
  });
  patchMethod(stream, 'destroy', (destroy) => (...args) => {
    sendTail(stream);
    return destroy.apply(stream, args);
  });
}

/** Node sends what has been written ahead of a reset, which apps count on for a final error message. */
function sendTail(stream: Http2Stream): void {
  if (stream.pending || stream.closed || stream.destroyed || !isSlowingWrite(stream)) return;
  const size = shortTailOf(stream);
  const gates = gatesOf(stream);
  const held = gates.flatMap((gate) => gate.takeAll());
  if (!size) return;
  for (const { account } of gates) account.overdraw(size);
  const tail = Buffer.concat([...held, ...queuedWritesOf(stream).map(bytesOf)]);
  const ungated = Object.getPrototypeOf(stream) as Http2Stream;
  writeWithoutEnding(
    stream,
    (next) => ungated._write.call(stream, tail, 'buffer' as never, next),
    noop,
  );
}
