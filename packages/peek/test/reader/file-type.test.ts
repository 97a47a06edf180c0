import { PeekReader } from '@x/peek';
import {
  chunkings,
  collect,
  digestOf,
  joined,
  seededBytes,
  temporaryFolder,
  utf8,
} from '@x/testing';
import { fileTypeFromBuffer, fileTypeFromStream } from 'file-type';
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { ZipFile } from 'yazl';

/** The sample size that file-type asks for. */
const SAMPLE = 4100;
const noise = seededBytes(20_000);

function zipOf(files: Record<string, Uint8Array>): Promise<Uint8Array> {
  const zip = new ZipFile();
  for (const [name, bytes] of Object.entries(files)) {
    zip.addBuffer(Buffer.from(bytes), name, { compress: false });
  }
  zip.end();
  return collect(zip.outputStream as AsyncIterable<Buffer>);
}

const files = {
  gz: async () => gzipSync(noise),
  pdf: async () => joined([utf8('%PDF-1.4\n'), noise]),
  wav: async () => joined([utf8('RIFF\x24\x4e\0\0WAVEfmt '), noise]),
  zip: () => zipOf({ 'noise.bin': noise }),
  epub: () => zipOf({ mimetype: utf8('application/epub+zip'), 'book.bin': noise }),
};

describe.each(Object.entries(files))('file-type, given a %s file,', (ext, make) => {
  it('knows it from a peek, after which the whole file is still there', async () => {
    const bytes = await make();
    const path = join(await temporaryFolder(), 'file');
    await writeFile(path, bytes);
    const reader = new PeekReader(createReadStream(path, { highWaterMark: 1000 }));
    expect(await fileTypeFromBuffer(await reader.peek(SAMPLE))).toMatchObject({ ext });
    expect(digestOf(await collect(reader))).toBe(digestOf(bytes));
  });

  it('knows it from the rest of a reader, peeked bytes included', async () => {
    const reader = new PeekReader(chunkings.random(joined([utf8('UPLOAD\r\n'), await make()])));
    await reader.readLine();
    await reader.peek(100);
    expect(await fileTypeFromStream(reader.stream())).toMatchObject({ ext });
  });
});
