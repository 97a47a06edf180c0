import { onAbort } from '@x/core';
import { wrongType } from '@x/core/internal';
import { hasMethods } from '../has-methods.ts';
import { noop } from '../noop.ts';
import { copy } from '../transfer/copy.ts';
import type { UploadReader } from './upload-reader.ts';

/** A `ClientRequest` of `node:http`, described without Node's types. */
export interface NodeRequestLike {
  readonly headersSent: boolean;
  hasHeader(name: string): boolean;
  setHeader(name: string, value: string): unknown;
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): boolean;
  end(): unknown;
  on(event: string, listener: () => void): unknown;
  destroy(error?: Error): unknown;
}

interface NodeResponse {
  readonly destroyed: boolean;
  once(event: 'close', listener: () => void): unknown;
}

export function checkRequest(request: unknown): void {
  const methods = ['hasHeader', 'setHeader', 'write', 'end', 'on', 'destroy'] as const;
  if (request && hasMethods<NodeRequestLike>(request, ...methods)) return;
  throw wrongType('request', 'a ClientRequest', request);
}

/** Writes an upload to `request`. Never rejects: a failure is the request's to report. */
export async function sendToRequest(
  reader: UploadReader,
  request: NodeRequestLike & { readonly res?: NodeResponse | null },
  signal: AbortSignal | undefined,
): Promise<void> {
  // A server that answers early and hangs up fails our writes when nobody listens any more.
  request.on('error', noop);
  request.on(
    'close',
    onAbort(signal, (reason) => request.destroy(reader.errorFor(reason))),
  );
  try {
    // Terminating must wake a write too: a server that has refused the body no longer reads it.
    await copy(reader, request, { signal: reader.termination, preventAbort: true });
  } catch (error) {
    // Destroying the request discards what is unread of its response.
    const response = request.res;
    if (!response || reader.failed) request.destroy(error as Error);
    else if (response.destroyed) request.destroy();
    else response.once('close', () => request.destroy());
  }
}
