import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';

/** A regular file that may be served. */
export interface ServedFile {
  readonly path: string;
  readonly size: number;
}

/** The file `name` in `folder`. Nothing, if it is missing or if `..` or a link leads outside. */
export async function findInside(folder: string, name: string): Promise<ServedFile | undefined> {
  try {
    const path = await realpath(join(folder, name));
    const route = relative(await realpath(folder), path);
    if (route.split(sep)[0] === '..' || isAbsolute(route)) return undefined;
    const stats = await stat(path);
    return stats.isFile() ? { path, size: stats.size } : undefined;
  } catch {
    return undefined;
  }
}
