// Cancels a copy between files, carries it on, and uploads the result to an echo server.
import { AbortError, copy, readAll, UploadBody } from '@x/ctxio';
import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream, writeFileSync } from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

export async function job(): Promise<void> {
  const content = randomBytes(3_000_000);
  writeFileSync('original', content);
  const [source, sink] = [createReadStream('original'), createWriteStream('copy')];
  const controller = new AbortController();
  const onProgress = (): void => controller.abort();
  const options = {
    signal: controller.signal,
    onProgress,
    preventAbort: true,
    preventCancel: true,
  };
  await assert.rejects(copy(source, sink, options), AbortError);
  await copy(source, sink);

  const server = http.createServer(async (request, response) =>
    response.end(await readAll(request)),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const upload = new UploadBody(createReadStream('copy'));
  assert(content.equals(await readAll(await fetch(url, { method: 'PUT', ...upload.requestInit }))));
  server.close();
  server.closeAllConnections();
}
