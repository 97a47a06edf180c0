// Node pipes a file into an HTTP/2 stream natively, past any gate. These replace its two methods on
// a gated stream. They leave it to Node to check the arguments and to report a file that cannot be
// opened, stop it there by `statCheck`, and send the file by the stream's `_write`.
import { onClose, patchMethod } from '@x/core/internal/node';
import { fstatSync, type PathLike, read, type Stats, statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import type {
  OutgoingHttpHeaders,
  ServerHttp2Stream,
  ServerStreamFileResponseOptions as Options,
  ServerStreamFileResponseOptionsWithError as OptionsWithError,
} from 'node:http2';
import { devNull } from 'node:os';
import { promisify } from 'node:util';
import { noop } from '../noop.ts';
import { writeWithoutEnding } from './node-internals.ts';

const CHUNK = 65_536;
const INTERNAL_ERROR = 2;

/** Below 0, `offset` is the file's own position, and `length` is all that there is. */
interface Range {
  offset: number;
  length: number;
}

type ReadAt = (
  buffer: Buffer,
  start: number,
  length: number,
  position: number | null,
) => Promise<{ bytesRead: number }>;

const nodeMethodsOf = (stream: ServerHttp2Stream): ServerHttp2Stream =>
  Object.getPrototypeOf(stream) as ServerHttp2Stream;

/** Whether Node refuses `options`, and so should get them as they are. */
const isInvalid = (options: Options): boolean =>
  typeof options !== 'object' ||
  options === null ||
  Array.isArray(options) ||
  !['undefined', 'function'].includes(typeof options.statCheck);

/** Whether the app's `statCheck` has cancelled the response, or made another. */
function isCancelled(stream: ServerHttp2Stream, options: Options, ...args: unknown[]): boolean {
  const { statCheck } = options as { statCheck?: (...args: unknown[]) => unknown };
  return statCheck?.apply(stream, args) === false || stream.headersSent;
}

export function respondWithFD(
  this: ServerHttp2Stream,
  file: number | FileHandle,
  headers?: OutgoingHttpHeaders,
  options: Options = {},
): void {
  const callNode = (given: Options): void =>
    nodeMethodsOf(this).respondWithFD.call(this, file, headers, given);
  const fd = typeof file === 'number' ? file : file?.fd;
  if (isInvalid(options) || !isOpen(fd)) return callNode(options);
  const readAt: ReadAt = (...args) => promisify(read)(fd, ...args);
  const statCheck = (stats: Stats, prepared: OutgoingHttpHeaders, range: Range): false => {
    if (!isCancelled(this, options, stats, prepared, range))
      send(this, readAt, prepared, range, options);
    return false;
  };
  callNode({ ...options, statCheck });
  const { offset = 0, length = -1 } = options;
  if (!options.statCheck) send(this, readAt, headers, { offset, length }, options);
}

export function respondWithFile(
  this: ServerHttp2Stream,
  path: PathLike,
  headers?: OutgoingHttpHeaders,
  options: OptionsWithError = {},
): void {
  // A second open of a FIFO would wait for good if its writer had been and gone. Node checks the null
  // device in the same way.
  const checkedPath = isFifo(path) ? devNull : (path as string);
  const callNode = (given: Options): void =>
    nodeMethodsOf(this).respondWithFile.call(this, checkedPath, headers, given);
  if (isInvalid(options)) return callNode(options);

  const respond = (file: FileHandle, prepared: OutgoingHttpHeaders): void => {
    if (this.destroyed || this.closed) return;
    const stats = fstatSync(file.fd);
    if (isCancelled(this, options, stats, prepared)) return;
    const { offset = stats.isFile() ? 0 : -1, length: most = -1 } = options;
    const rest = stats.size - offset;
    const length = stats.isFile() ? Math.min(rest, most < 0 ? rest : most) : -1;
    if (stats.isFile()) prepared['content-length'] = length;
    send(this, (...args) => file.read(...args), prepared, { offset, length }, options);
  };
  const fail = (error: Error): unknown => (options.onError ?? this.destroy.bind(this))(error);
  const statCheck = (_: Stats, prepared: OutgoingHttpHeaders): false => {
    // In a tick of its own, where what the app's callbacks throw is uncaught, as it is with Node.
    opening.then(
      (file) => process.nextTick(respond, file, prepared),
      (error) => process.nextTick(fail, error),
    );
    return false;
  };
  callNode({ ...options, statCheck });
  // Node closes its own descriptor.
  const opening = open(path);
  opening.catch(noop);
  // It waits for a read that is under way.
  onClose(this, () => void opening.then((file) => file.close()).catch(noop));
}

function isFifo(path: PathLike): boolean {
  try {
    return statSync(path).isFIFO();
  } catch {
    return false;
  }
}

function isOpen(fd: number): boolean {
  try {
    return Boolean(fstatSync(fd));
  } catch {
    return false;
  }
}

/** Ends the stream at once, as Node does. The file goes out in place of its `_final`. */
function send(
  stream: ServerHttp2Stream,
  readAt: ReadAt,
  headers: OutgoingHttpHeaders | undefined,
  range: Range,
  options: Options,
): void {
  try {
    stream.respond(headers, options);
  } catch (error) {
    return void stream.destroy(error as Error);
  }
  patchMethod(stream, '_final', (final) => (done) => {
    copy(stream, readAt, range).then(
      () => stream.destroyed || final.call(stream, done),
      () => stream.close(INTERNAL_ERROR),
    );
  });
  stream.end();
}

async function copy(stream: ServerHttp2Stream, readAt: ReadAt, range: Range): Promise<void> {
  const length = range.length < 0 ? Infinity : range.length;
  // Each write is over before the next read.
  const buffer = Buffer.allocUnsafe(Math.min(length, CHUNK));
  for (let sent = 0; sent < length && !stream.destroyed;) {
    const position = range.offset < 0 ? null : range.offset + sent;
    const { bytesRead } = await readAt(buffer, 0, Math.min(length - sent, CHUNK), position);
    if (bytesRead === 0 || stream.destroyed) return;
    sent += bytesRead;
    await new Promise<void>((resolve, reject) => {
      const done = (error?: Error | null): void => (error ? reject(error) : resolve());
      const chunk = buffer.subarray(0, bytesRead);
      writeWithoutEnding(stream, (next) => stream._write(chunk, 'buffer' as never, next), done);
    });
  }
}
