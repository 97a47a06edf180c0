import { noop } from '@x/core/internal';
import { patchMethod } from '@x/core/internal/node';
import type { Http2Stream, ServerHttp2Stream } from 'node:http2';
import type { Account } from './account.ts';
import { queuedWritesOf, writeWithoutEnding } from './node-internals.ts';
import { respondWithFD, respondWithFile } from './respond-with-file.ts';
import { bytesOf, type Done, gatesOf, isSlowingWrite, shortTailOf, WriteGate } from './write-gate.ts';

const PREPARED: unique symbol = Symbol('prepared for slowed writes');
/** The states of a stream that nghttp2 has closed: it may have forgotten it too. */
const [IDLE, CLOSED] = [1, 7];

/** Limits the data that an HTTP/2 stream sends, files included. */
export class Http2WriteGate extends WriteGate<Http2Stream> {
  constructor(stream: Http2Stream, account: Account) {
    super(stream, account);
    if (!('respondWithFile' in stream)) return;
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
    // After the peer's reset, Node would never finish the write.
    if (stream.closed && [IDLE, CLOSED].includes(stream.state.state!)) stream.destroy();
    if (!stream.destroyed) writeWithoutEnding(stream, () => this.writeParts(parts, done));
  }
}

/** Node sends what has been written ahead of a reset, which apps count on for their last words. */
function prepare(stream: Http2Stream & { [PREPARED]?: true }): void {
  if (stream[PREPARED]) return;
  stream[PREPARED] = true;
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

function sendTail(stream: Http2Stream): void {
  if (stream.pending || stream.closed || stream.destroyed || !isSlowingWrite(stream)) return;
  const size = shortTailOf(stream);
  const gates = gatesOf(stream);
  const held = gates.flatMap((gate) => gate.takeAll());
  if (!size) return;
  for (const { account } of gates) account.overdraw(size);
  const tail = Buffer.concat([...held, ...queuedWritesOf(stream).map(bytesOf)]);
  const ungated = Object.getPrototypeOf(stream) as Http2Stream;
  writeWithoutEnding(stream, () => ungated._write.call(stream, tail, 'buffer' as never, noop));
}
