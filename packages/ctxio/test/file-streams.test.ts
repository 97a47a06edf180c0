import { toWriter } from '@x/core';
import { copy, limitReader, readAll, TimeoutError } from '@x/ctxio';
import { digestOf, rejectionOf, seededBytes, temporaryFolder, utf8 } from '@x/testing';
import { afterTest, fileSinkKinds, fileSourceKinds, sftpSession } from '@x/testing/streams';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { resumingCopy } from './streams.ts';

const moves = [pipeline, copy, resumingCopy];
const TEXT = Buffer.from(`a${'€'.repeat(100_000)}`);
const sinkNamed = (name) => fileSinkKinds.find((kind) => kind.name === name)!;
const newPath = async (...names) => join(await temporaryFolder(), ...names);

/** With no needless `await`, during which memfs would emit its error. */
async function failureOf(opening, use): Promise<string> {
  const error = await rejectionOf(opening instanceof Promise ? opening.then(use) : use(opening));
  return String(error.code ?? error.message);
}

describe.each(fileSinkKinds)('copy to a file of $name', (kind) => {
  it.each([0, 1, TEXT.length])('has stored %i bytes when it resolves', async (size) => {
    for (const move of moves) {
      const path = await newPath('file');
      const bytes = kind.takesText ? TEXT.subarray(0, size) : Buffer.from(seededBytes(size));
      await move(Readable.from([bytes]), await kind.create(path, afterTest));
      expect(digestOf(kind.read(path)), move.name).toBe(digestOf(bytes));
    }
  });

  it('fails as pipeline does if the file cannot be made', async () => {
    const failures: string[] = [];
    for (const move of moves) {
      const opening = kind.create(await newPath('no folder', 'file'), afterTest);
      failures.push(await failureOf(opening, (sink) => move(Readable.from([TEXT]), sink)));
    }
    expect(failures).toEqual(moves.map(() => failures[0]));
  });
});

describe.each(fileSourceKinds)('copy from a file of $name', (kind) => {
  it.each([0, 1, 300_000])('moves %i bytes as pipeline does', async (size) => {
    for (const move of moves) {
      const [path, sink] = [await newPath('file'), new PassThrough()];
      writeFileSync(path, seededBytes(size));
      const source = await kind.open(path, afterTest);
      const [bytes] = await Promise.all([buffer(sink), move(source, sink)]);
      expect(digestOf(bytes), move.name).toBe(digestOf(seededBytes(size)));
    }
  });

  it('fails as pipeline does if there is no file', async () => {
    const failures: string[] = [];
    for (const move of moves) {
      const opening = kind.open(await newPath('file'), afterTest);
      failures.push(await failureOf(opening, (source) => move(source, new PassThrough().resume())));
    }
    expect(failures).toEqual(moves.map(() => failures[0]));
  });
});

it.each(moves)('%o fails if an atomic file cannot be renamed', async (move) => {
  const path = await newPath('folder');
  mkdirSync(path);
  const sink = sinkNamed('fs-write-stream-atomic').create(path);
  await expect(move(Readable.from([TEXT]), sink)).rejects.toMatchObject({ code: 'EISDIR' });
});

it.each(moves)('%o fails if an SFTP server refuses the close', async (move) => {
  const sftp = await sftpSession(afterTest, { refusesClose: true });
  const sink = sftp.createWriteStream(await newPath('file'));
  await expect(move(Readable.from([TEXT]), sink)).rejects.toThrow('Over quota');
});

it('finishes an SFTP file whose close timed out and was over before the next', async () => {
  const writer = toWriter(await sinkNamed("ssh2's SFTP").create(await newPath('file'), afterTest));
  await writer.write(utf8('a'));
  await expect(writer.close({ timeout: 1 })).rejects.toThrow(TimeoutError);
  await writer.handBack();
  await delay(150);
  await writer.close();
});

describe('a sink that decodes each write', () => {
  const buffered = () => new PassThrough().end(TEXT);

  it.each([
    ['a copy of one string', (sink) => copy([String(TEXT)], sink)],
    ['a copy of a stream that holds it all', (sink) => copy(buffered(), sink)],
    ['a copy of a part of it', (sink) => copy(limitReader(buffered(), TEXT.length), sink)],
    [
      'one write',
      async (sink) => {
        await toWriter(sink).write(TEXT);
        await toWriter(sink).close();
      },
    ],
  ])('gets whole characters from %s', async (_, move) => {
    const path = await newPath('file');
    await move(sinkNamed('sonic-boom').create(path));
    expect(digestOf(readFileSync(path))).toBe(digestOf(TEXT));
  });

  it('is still given no more than 64 KiB at a time', async () => {
    const sizes: number[] = [];
    await copy(buffered(), new WritableStream({ write: ({ length }) => void sizes.push(length) }));
    expect(Math.max(...sizes)).toBeLessThanOrEqual(65_536);
    expect(await readAll(buffered())).toHaveLength(TEXT.length);
  });
});
