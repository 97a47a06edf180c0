import { SharedSource, UnexpectedEndError } from '@x/peek';
import { chunkings, collect, digestOf, seededBytes, temporaryFolder } from '@x/testing';
import { execFileSync } from 'node:child_process';
import { mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { entries } from '../src/tar/entries.ts';
import { run } from './protocol-support.ts';

const tar = (...args) =>
  execFileSync('tar', args, { env: { ...process.env, LC_ALL: 'C.UTF-8' }, maxBuffer: 2 ** 26 });

/** An archive that `tar` makes of files of these sizes, and of a link to the last. */
async function archiveOf(sizes, format) {
  const folder = await temporaryFolder();
  for (const [name, size] of Object.entries(sizes)) {
    await mkdir(dirname(join(folder, 'top', name)), { recursive: true });
    await writeFile(join(folder, 'top', name), seededBytes(size, size));
  }
  await symlink(Object.keys(sizes).at(-1), join(folder, 'top/link'));
  const path = join(folder, 'archive.tar');
  tar('-c', `--format=${format}`, '-f', path, '-C', folder, 'top');
  return { path, bytes: await readFile(path) };
}

async function listOf(source) {
  const list = [];
  for await (const { body, ...entry } of entries(source)) {
    list.push({ ...entry, digest: digestOf(await collect(body)) });
  }
  return list;
}

it.each(['ustar', 'pax', 'gnu'])(
  'agrees with tar on the %s format, in any chunking',
  async (format) => {
    const target = format === 'ustar' ? 'short' : 'l'.repeat(150);
    const sizes = {
      empty: 0,
      'été.txt': 511,
      block: 512,
      [`${'d'.repeat(90)}/${'f'.repeat(90)}`]: 513,
    };
    const { path, bytes } = await archiveOf({ ...sizes, [target]: 3_000 }, format);
    const list = await listOf(bytes);
    expect(list.map((entry) => `${entry.path}\n`).join('')).toBe(String(tar('-tf', path)));
    expect(list.find(({ type }) => type === '2')).toMatchObject({ linkPath: target });
    const files = list.filter(({ type }) => type === '0');
    expect(files).toHaveLength(5);
    for (const file of files) expect(file.digest).toBe(digestOf(tar('-xOf', path, file.path)));
    for (const chunk of Object.values(chunkings)) expect(await listOf(chunk(bytes))).toEqual(list);
  },
);

it('fails wherever an archive is cut off, whether or not its files are read', async () => {
  const { bytes } = await archiveOf({ file: 700 }, 'ustar');
  const skipAll = async (source) => {
    for await (const _ of entries(source));
  };
  // Three headers, two blocks of the file, and one of zeros.
  for (let length = 0; length < 6 * 512; length += 64) {
    for (const read of [listOf, skipAll]) {
      await expect(read(bytes.subarray(0, length))).rejects.toSatisfy(
        (error) => error instanceof UnexpectedEndError || /block of zeros/.test(error.message),
      );
    }
  }
});

it('refuses a damaged header', async () => {
  const { bytes } = await archiveOf({ file: 1 }, 'ustar');
  await expect(listOf(bytes.fill('7', 124, 135))).rejects.toThrow(/checksum/);
});

it('lists an archive without fetching its files', async () => {
  const { bytes } = await archiveOf({ one: 4e6, two: 4e6 }, 'pax');
  let fetched = 0;
  const readAt = (offset, length) => {
    fetched += length;
    return bytes.subarray(offset, offset + length);
  };
  await using remote = new SharedSource({ size: bytes.length, readAt });
  let total = 0;
  for await (const { size } of entries(remote.reader())) total += size;
  expect(total).toBe(8e6);
  expect(fetched).toBeLessThanOrEqual(4 * 65_536);
});

it('lists and extracts as a program', async () => {
  const { path } = await archiveOf({ file: 5 }, 'gnu');
  expect((await run('tar', [path])).stdout).toContain('5 top/file\n');
  expect((await run('tar', [path, 'top/file'])).stdout).toBe(String(tar('-xOf', path, 'top/file')));
  expect(await run('tar', [path, 'other'])).toMatchObject({ code: 1, stdout: '' });
});
