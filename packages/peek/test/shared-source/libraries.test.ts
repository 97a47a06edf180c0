import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { toReadableStream } from '@x/core';
import type { SharedSource } from '@x/peek';
import { collect, digestOf, seededBytes } from '@x/testing';
import { fileTypeFromStream } from 'file-type';
import { describe, expect, it } from 'vitest';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { sourceKinds } from './fixtures.ts';

async function zipOf(files: Record<string, Uint8Array>): Promise<Uint8Array<ArrayBuffer>> {
  const zip = new yazl.ZipFile();
  for (const [name, bytes] of Object.entries(files)) {
    zip.addBuffer(Buffer.from(bytes), name, { compress: name !== 'mimetype' });
  }
  zip.end();
  return new Uint8Array(await buffer(zip.outputStream));
}

async function unzip(shared: SharedSource): Promise<Record<string, string>> {
  const access = Object.assign(new yauzl.RandomAccessReader(), {
    _readStreamForRange: (start: number, end: number) =>
      Readable.from(shared.reader({ start, limit: end - start }), { objectMode: false }),
  });
  const zip = await promisify(yauzl.fromRandomAccessReader)(access, await shared.size(), {
    autoClose: false,
  });
  const entries: yauzl.Entry[] = [];
  await new Promise((resolve, reject) => {
    zip
      .on('entry', (entry) => entries.push(entry))
      .on('end', resolve)
      .on('error', reject);
  });
  const open = promisify(zip.openReadStream.bind(zip));
  const digests = entries.map(async (entry) => [
    entry.fileName,
    digestOf(await collect(await open(entry))),
  ]);
  return Object.fromEntries(await Promise.all(digests));
}

describe.each(sourceKinds)('through a shared %s', (_name, open) => {
  const files = {
    mimetype: Buffer.from('application/epub+zip'),
    'noise.bin': seededBytes(300_000),
    'text/日本.txt': Buffer.from('line\n'.repeat(50_000)),
  };

  it('yauzl unpacks every entry at once, while file-type names the archive', async () => {
    const shared = await open(await zipOf(files));
    const [type, unpacked] = await Promise.all([
      fileTypeFromStream(toReadableStream(shared.reader())),
      unzip(shared),
    ]);
    expect(type?.ext).toBe('epub');
    expect(unpacked).toEqual(
      Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, digestOf(bytes)])),
    );
  });

  it('file-type takes nothing from the next reader', async () => {
    const gzip = new Uint8Array(gzipSync(files['noise.bin']));
    const shared = await open(gzip);
    expect((await fileTypeFromStream(toReadableStream(shared.reader())))?.ext).toBe('gz');
    expect(digestOf(await collect(shared.reader()))).toBe(digestOf(gzip));
  });
});
