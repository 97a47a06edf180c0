// Takes uploads of any size on loopback, stores their files in a folder, and answers with a list:
//   node examples/dist/multipart/main.js 8080 uploads
//   curl -F title=Holiday -F film=@holiday.mp4 http://127.0.0.1:8080/
import { copy, readAll } from '@x/ctxio';
import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parts } from './parts.ts';

const MOST_PARTS = 1_000;
const LONGEST_FIELD = 65_536;
const LARGEST_FILE = 16 * 2 ** 30;

const [port, folder] = process.argv.slice(2);
if (port === undefined || folder === undefined) {
  console.error('Usage: node examples/dist/multipart/main.js PORT FOLDER');
  process.exit(2);
}

/** Keeps all of a form's files, or none. */
async function store(request: IncomingMessage, into: string): Promise<object[]> {
  const list: object[] = [];
  const paths: string[] = [];
  try {
    for await (const { body, ...part } of parts(request, request.headers['content-type'] ?? '')) {
      if (list.length === MOST_PARTS) throw new RangeError(`A form may have ${MOST_PARTS} parts`);
      if (part.filename === undefined) {
        const value = new TextDecoder().decode(await readAll(body, { maxBytes: LONGEST_FIELD }));
        list.push({ name: part.name, value });
      } else {
        const id = randomUUID();
        paths.push(join(into, id));
        const file = createWriteStream(join(into, id));
        list.push({ ...part, id, size: await copy(body, file, { maxBytes: LARGEST_FILE }) });
      }
    }
    return list;
  } catch (error) {
    await Promise.all(paths.map((path) => rm(path, { force: true })));
    throw error;
  }
}

const server = createServer((request, response) => {
  store(request, folder).then(
    (list) => response.setHeader('content-type', 'application/json').end(JSON.stringify(list)),
    (error) => response.writeHead(400, { connection: 'close' }).end(`${error}\n`),
  );
});
server.listen(Number(port), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
