import { SharedSource } from '@x/peek';
import { collect, listen, LOOPBACK, seededBytes } from '@x/testing';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { entries } from '../src/zip/directory.ts';
import { httpRanges } from '../src/zip/http-ranges.ts';
import { run } from './protocol-support.ts';

const film = Buffer.from(seededBytes(3e6));

async function zipOf({ files, forceZip64Format = false, comment = '' }) {
  const zip = new yazl.ZipFile();
  if (files > 0) zip.addBuffer(film, 'film.mp4', { compress: false, forceZip64Format });
  for (let index = 1; index < files; index++) {
    const options = { compress: index < 3, fileComment: 'x'.repeat(index % 200), forceZip64Format };
    zip.addBuffer(Buffer.from('text'.repeat(index % 50)), `été/${index}.txt`, options);
  }
  zip.end({ forceZip64Format, comment });
  return Buffer.from(await collect(zip.outputStream));
}

async function serve(bytes, { ranges = true } = {}) {
  const sent = [];
  const server = createServer(({ method, headers }, response) => {
    const [, first = 0, last = Infinity] = (ranges && /(\d+)-(\d+)/.exec(headers.range)) || [];
    const body = bytes.subarray(Number(first), Number(last) + 1);
    sent.push(method === 'HEAD' ? 0 : body.length);
    response.writeHead(last === Infinity ? 200 : 206, { 'content-length': body.length }).end(body);
  });
  return { url: `http://${LOOPBACK}:${await listen(server)}/`, sent };
}

async function ours(source) {
  await using zip = new SharedSource(source);
  const list = [];
  for await (const entry of entries(zip)) list.push(entry);
  return list;
}

async function yauzls(bytes) {
  const zip = await promisify(yauzl.fromBuffer)(bytes, { lazyEntries: true });
  const list = [];
  for await (const entry of zip.eachEntry()) {
    const { fileName: name, compressionMethod: method, crc32, compressedSize } = entry;
    const { uncompressedSize: size, relativeOffsetOfLocalHeader: offset } = entry;
    list.push({ name, method, crc32, compressedSize, size, offset });
  }
  return list;
}

it.each([
  { files: 0 },
  { files: 3 },
  { files: 3_000 },
  { files: 3_000, forceZip64Format: true, comment: 'c'.repeat(0xffff) },
])('agrees with yauzl in at most three requests: case %#', async (layout) => {
  const bytes = await zipOf(layout);
  const { url, sent } = await serve(bytes);
  const list = await ours(await httpRanges(url));
  expect(list).toHaveLength(layout.files);
  expect(list).toEqual(await yauzls(bytes));
  expect(sent.length).toBeLessThanOrEqual(3);
  expect(sent.reduce((sum, size) => sum + size)).toBeLessThan(1e6);
});

it('is not misled by a comment that looks like the last record', async () => {
  const comment = Buffer.from(`PK\x05\x06${'\0'.repeat(30)}`);
  const bytes = Buffer.concat([await zipOf({ files: 2 }), comment]);
  bytes.writeUInt16LE(comment.length, bytes.length - comment.length - 2);
  expect(await ours(bytes)).toHaveLength(2);
});

it('refuses a file that is cut off, or whose directory claims too much', async () => {
  const bytes = await zipOf({ files: 2 });
  await expect(ours(bytes.subarray(0, -1))).rejects.toThrow(/no ZIP file/);
  await expect(ours(bytes.subarray(0, 3))).rejects.toThrow(/no ZIP file/);
  bytes.writeUInt32LE(2 ** 27, bytes.length - 10);
  await expect(ours(bytes)).rejects.toThrow(/past the end/);
  bytes.writeUInt32LE(2 ** 31, bytes.length - 10);
  await expect(ours(bytes)).rejects.toThrow(/claims/);
});

it('lists as a program, and says if the server has no ranges', async () => {
  const bytes = await zipOf({ files: 2 });
  expect((await run('zip', [(await serve(bytes)).url])).stdout).toBe(
    '3000000 film.mp4\n4 été/1.txt\n',
  );
  const refused = await run('zip', [(await serve(bytes, { ranges: false })).url]);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('status 200') });
});
