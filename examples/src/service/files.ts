import { open } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';

/** Answers `/name` with that file of `folder`. It knows nothing of limits. */
export async function sendFile(
  folder: string,
  url: string,
  response: ServerResponse,
): Promise<void> {
  const name = /^\/(\w[\w.-]*)$/.exec(url)?.[1];
  const file = name ? await open(join(folder, name)).catch(() => undefined) : undefined;
  try {
    const stats = await file?.stat();
    if (!file || !stats?.isFile()) return void response.writeHead(404).end();
    await pipeline(
      file.createReadStream(),
      response.writeHead(200, { 'Content-Length': stats.size }),
    );
  } finally {
    await file?.close();
  }
}
