import { bindContext, nextTick } from '@x/core/internal';
import { patchMethod } from '@x/core/internal/node';
import { type ClientHttp2Session, type Http2Session, type Http2Stream } from 'node:http2';
import type { Socket } from 'node:net';
import { noop } from '../noop.ts';
import type { Account } from './account.ts';
import { Http2WriteGate } from './http2-write-gate.ts';
import { onHttp2Stream, requestAsPending } from './node-internals.ts';
import { gateBody } from './read-gate.ts';

/**
 * Requests wait until earlier headers are paid for, in both directions. In that of the answers, so many
 * bytes may be unpaid: a pause there should not stop the requests.
 */
const ANSWER_SLACK = 16_384;
/** Deno's HTTP/2 writes its frames to the socket's stream, which has a gate already. */
const WRITES_NATIVELY = !('Deno' in globalThis);

/** Puts each stream of `session`, which runs on `socket`, under the accounts of its connection. */
export function gateSession(
  session: Http2Session,
  socket: Socket,
  input: Account,
  output: Account,
): void {
  const isServer = 'altsvc' in session;
  const gateReads = (stream: Http2Stream): void => gateBody(stream, input, [stream, session]);
  onHttp2Stream(socket, (stream) => {
    if (output.share && WRITES_NATIVELY) new Http2WriteGate(stream, output);
    // A server's are gated at their event, by when it is known that most have no body.
    if (input.share && (!isServer || stream.id !== undefined)) gateReads(stream);
  });
  if (!isServer) return delayRequests(session as ClientHttp2Session, input, output);

  // Node reads on after each of its own writes, so to stop reads would not slow a client that sends
  // only headers. Its streams wait to be announced instead.
  patchMethod(session, 'emit', (emit) => (...args) => {
    if (args[0] !== 'stream') return emit.apply(session, args);
    const stream = args[1] as Http2Stream;
    if (input.share && !stream.endAfterHeaders) gateReads(stream);
    if (input.isPaidUp(0) && output.isPaidUp(ANSWER_SLACK)) return emit.apply(session, args);
    const announce = delayAnnouncement(stream, () => emit.apply(session, args));
    input.afterOverhead(0, () => output.afterOverhead(ANSWER_SLACK, announce));
    return true;
  });
}

/** Keeps a client's new requests pending, as they are while it connects, until it has paid up. */
function delayRequests(session: ClientHttp2Session, input: Account, output: Account): void {
  /** Sends all that are pending. */
  let send: (() => void) | undefined;
  let isSending = false;
  const sendPending = (): void => {
    if (!send || isSending) return;
    isSending = true;
    try {
      send();
    } finally {
      send = undefined;
      isSending = false;
    }
  };
  patchMethod(session, 'request', (request) => (...args) => {
    const isPaidUp = (): boolean => !send && output.isPaidUp(0) && input.isPaidUp(ANSWER_SLACK);
    if (isSending || session.connecting || isPaidUp()) return request.apply(session, args);
    return requestAsPending(
      session,
      () => request.apply(session, args),
      (sendAll) => {
        send = sendAll;
        output.afterOverhead(0, () =>
          input.afterOverhead(ANSWER_SLACK, () => nextTick(sendPending)),
        );
      },
    );
  });
  // A closed session fails its pending requests, which a bare one would have sent.
  patchMethod(session, 'close', (close) => (...args) => {
    sendPending();
    return close.apply(session, args);
  });
}

/** Looks after a stream that the app has yet to hear of. The result tells it, unless it is too late. */
function delayAnnouncement(stream: Http2Stream, announce: () => void): () => void {
  let trailers: unknown[] | undefined;
  const keepTrailers = (...args: unknown[]): void => void (trailers = args);
  stream.on('error', noop).on('trailers', keepTrailers);
  const tell = bindContext(() => {
    // Node leaves a stream that was reset with no error open until it has been read.
    if (stream.closed || stream.destroyed) return void stream.destroy();
    stream.off('error', noop).off('trailers', keepTrailers);
    announce();
    if (trailers) stream.emit('trailers', ...trailers);
  });
  // In a tick of its own, so that what a handler throws does not keep the others waiting.
  return () => nextTick(tell);
}
