import { readAll } from '@x/ctxio';
import type { RandomAccess } from '@x/peek';

/** The file at `url`, read by range requests. */
export async function httpRanges(url: string): Promise<RandomAccess> {
  const head = await fetch(url, { method: 'HEAD', headers: { 'accept-encoding': 'identity' } });
  const size = head.headers.get('content-length');
  if (!head.ok || size === null) throw new Error(`${url} gave status ${head.status} and no size`);
  return {
    size: Number(size),
    async readAt(offset, length, { signal }) {
      const range = `bytes=${offset}-${offset + length - 1}`;
      const response = await fetch(url, { headers: { range }, signal });
      if (response.status === 206) return readAll(response, { maxBytes: length });
      await response.body?.cancel();
      throw new Error(`${url} answered a range request with status ${response.status}`);
    },
  };
}
