import type { PathLike } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { throwIfCancelled, waitFor, wrongType } from '@x/core/internal';
import { hasMethods } from '../has-methods.ts';
import { noop } from '../noop.ts';
import { SMALL_CACHE_BYTES } from '../store/block-cache.ts';
import { BLOCK_SIZE } from '../store/blocks.ts';
import { checkSharedSourceOptions, type SharedSourceOptions } from '../store/open-store.ts';
import { type Positional, PositionalStore } from '../store/positional-store.ts';
import { SharedSource } from '../shared-source/shared-source.ts';
import { PipeReader } from './pipe-reader.ts';

/** Options of {@link openShared}. */
export interface OpenSharedOptions extends SharedSourceOptions {
  /** Milliseconds for the opening alone, which for a named pipe waits for a writer. */
  timeout?: number | undefined;
}

/**
 * Opens a file as a `SharedSource`, which reads it by position through a small cache. Its size is
 * what it was at the opening. Pipes, devices and files that do not know their size, as under
 * `/proc`, are read as streams. Closing the source closes the file, also one given as a handle.
 *
 * @example
 * ```ts
 * import { openShared } from '@x/peek/node';
 *
 * const program = await openShared(process.execPath);
 * console.log(await program.size(), await program.textType());
 * await program.close();
 * ```
 */
export async function openShared(
  file: PathLike | FileHandle,
  options: OpenSharedOptions = {},
): Promise<SharedSource> {
  checkSharedSourceOptions(options);
  throwIfCancelled(options);
  if (!isPath(file) && !(file && hasMethods<FileHandle>(file, 'read', 'stat', 'close'))) {
    throw wrongType('file', 'a path, file URL or FileHandle', file);
  }
  const startedAt = performance.now();
  const opening = openPipe(file).then(async (pipe) => pipe ?? openFile(file, options));
  const opened = await waitFor<SharedSource | PipeReader>(options, (resolve, reject) => {
    opening.then(resolve, reject);
    return () => void opening.then((late) => late.close()).catch(noop);
  });
  if (opened instanceof SharedSource) return opened;
  try {
    await opened.awaitWriter(options, startedAt);
    return new SharedSource(opened, options);
  } catch (error) {
    await opened.close();
    throw error;
  }
}

/** `undefined` for what is left to `openFile`, which reports any error too. */
async function openPipe(file: PathLike | FileHandle): Promise<PipeReader | undefined> {
  // `PipeReader` depends on when Linux reports the end of a pipe.
  if (process.platform !== 'linux') return undefined;
  try {
    const stats = await (isPath(file) ? stat(file) : file.stat());
    return stats.isFIFO() ? await PipeReader.open(file) : undefined;
  } catch {
    return undefined;
  }
}

async function openFile(
  file: PathLike | FileHandle,
  options: OpenSharedOptions,
): Promise<SharedSource> {
  const handle = isPath(file) ? await open(file) : file;
  try {
    const stats = await handle.stat();
    // For the system's own error, now and not at the first read.
    if (stats.isDirectory()) await handle.read();
    // Files that the kernel makes up claim a size of 0 or one page, and occupy no blocks.
    if (!stats.isFile() || (stats.blocks === 0 && stats.size <= BLOCK_SIZE)) {
      return new SharedSource(handle.createReadStream(stats.isFile() ? { start: 0 } : {}), options);
    }
    const positional: Positional = {
      size: stats.size,
      readInto: async (target, position) => (await handle.read(target, { position })).bytesRead,
      close: () => handle.close(),
    };
    const { maxMemoryBytes = SMALL_CACHE_BYTES, blockSize } = options;
    const store = new PositionalStore(positional, maxMemoryBytes, blockSize);
    return new SharedSource(store as never, options);
  } catch (error) {
    await handle.close();
    throw error;
  }
}

function isPath(file: PathLike | FileHandle): file is PathLike {
  return typeof file === 'string' || file instanceof URL || Buffer.isBuffer(file);
}
