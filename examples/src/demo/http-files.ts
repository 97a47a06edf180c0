import { copy } from '@x/ctxio';
import { createReadStream } from 'node:fs';
import http from 'node:http';
import { unescape } from 'node:querystring';
import { findInside } from './folder.ts';

/** Serves the files in `folder` over HTTP. */
export function httpFileServer(folder: string): http.Server {
  return http.createServer((request, response) => {
    answer(folder, request, response).catch(() => response.destroy());
  });
}

async function answer(
  folder: string,
  { method, url = '/' }: http.IncomingMessage,
  response: http.ServerResponse,
): Promise<void> {
  if (method !== 'GET' && method !== 'HEAD') {
    return void response.writeHead(405, { allow: 'GET, HEAD' }).end();
  }
  const file = await findInside(folder, unescape(url.split('?')[0]!));
  if (!file) return void response.writeHead(404).end('No such file\n');

  response.writeHead(200, { 'content-length': file.size });
  if (method === 'HEAD') response.end();
  else await copy(createReadStream(file.path), response, { maxBytes: file.size });
}
