import { Watchdog } from '@x/core';
import { copy, type Progress } from '@x/ctxio';
import { stallGuard, UnexpectedEndError } from '@x/idle-conn/stall';
import { open, rename, rm } from 'node:fs/promises';

export interface DownloadOptions {
  /** Milliseconds that the server may say nothing, before its answer or within it. */
  stallTimeout: number;
  signal?: AbortSignal;
  /** `total` is `undefined` if the server does not say. */
  onProgress?: (progress: Progress, total: number | undefined) => void;
}

/** Saves `url` at `path`, which is touched only once the whole body has come. Gives its size. */
export async function download(url: string, path: string, options: DownloadOptions) {
  const partial = `${path}.${process.pid}.part`;
  const file = await open(partial, 'wx');
  try {
    const response = await request(url, options);
    const size = await save(response, file.createWriteStream(), options);
    await rename(partial, path);
    return size;
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
}

async function request(url: string, { stallTimeout, signal }: DownloadOptions): Promise<Response> {
  // Stopped once the headers are in: from there on the guard watches.
  using watchdog = new Watchdog(stallTimeout, { signal });
  const headers = { 'accept-encoding': 'identity' };
  const response = await fetch(url, { headers, signal: watchdog.signal });
  if (response.ok) return response;
  await response.body?.cancel();
  throw new Error(`The server answered ${response.status} ${response.statusText}`);
}

async function save(response: Response, file: NodeJS.WritableStream, options: DownloadOptions) {
  const { stallTimeout, signal, onProgress } = options;
  const total = declaredSize(response);
  let received = 0;
  const cutShort = (cause?: unknown) =>
    new UnexpectedEndError(`The body ended after ${received} of ${total ?? 'its'} bytes`, {
      expected: total ?? received + 1,
      available: received,
      cause,
    });
  try {
    await copy(stallGuard(response, { stallTimeout }), file, {
      signal,
      onProgress(progress) {
        received = progress.bytes;
        onProgress?.(progress, total);
      },
    });
  } catch (error) {
    // This is how fetch reports a connection that broke.
    throw error instanceof TypeError ? cutShort(error) : error;
  }
  if (received < (total ?? 0)) throw cutShort();
  return received;
}

/** The length of a compressed body is not that of the bytes that fetch gives. */
function declaredSize({ headers }: Response): number | undefined {
  const length = headers.get('content-length');
  return length === null || headers.has('content-encoding') ? undefined : Number(length);
}
