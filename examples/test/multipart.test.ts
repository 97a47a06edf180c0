import { LimitError, UnexpectedEndError } from '@x/peek';
import { chunkings, collect, digestOf, seededBytes, temporaryFolder, utf8 } from '@x/testing';
import busboy from 'busboy';
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdir, readFile, stat, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parts } from '../src/multipart/parts.ts';
import { programOf } from './protocol-support.ts';

const TYPE = 'multipart/form-data; boundary=B';
const HEAD = '--B\r\nContent-Disposition: form-data; name="a"; filename="a"\r\n\r\n';
const film = seededBytes(300_000);

async function ours(source, contentType = TYPE) {
  const list = [];
  for await (const { name, filename, type, body } of parts(source, contentType)) {
    list.push({ name, filename, type, digest: digestOf(await collect(body)) });
  }
  return list;
}

async function busboys(bytes, contentType) {
  const list = [];
  const parser = busboy({ headers: { 'content-type': contentType }, defParamCharset: 'utf8' })
    .on('field', (name, value, { mimeType: type }) =>
      list.push({ name, type, digest: digestOf(utf8(value)) }),
    )
    .on('file', (name, file, { filename, mimeType: type }) =>
      list.push(collect(file).then((body) => ({ name, filename, type, digest: digestOf(body) }))),
    );
  await once(parser.end(bytes), 'close');
  return Promise.all(list.map(async (part) => part));
}

function form(file = film) {
  const data = new FormData();
  data.append('title', 'Été\r\n--nearly a boundary\r\n--');
  data.append('empty', '');
  data.append('film', new Blob([file], { type: 'video/mp4' }), 'été; name=x.mp4');
  data.append('nothing', new Blob([]), 'nothing');
  return data;
}

describe('agrees with busboy, in any chunking,', () => {
  async function compare(bytes, contentType, count) {
    const expected = await busboys(bytes, contentType);
    expect(expected).toHaveLength(count);
    for (const chunk of Object.values(chunkings)) {
      expect(await ours(chunk(bytes), contentType)).toEqual(expected);
    }
  }

  it('on FormData', async () => {
    const response = new Response(form(film.subarray(0, 3_000)));
    await compare(await collect(response.body), response.headers.get('content-type'), 4);
  });

  it('on a preamble, an epilogue, a quoted boundary and escapes', async () => {
    const head = 'content-disposition:form-data; NAME=a; filename="say \\"hi\\""';
    const text = `preamble\r\n--a b\r\n${head}\r\n\r\n\r\n--a \r\n--a b--\r\nepilogue`;
    await compare(utf8(text), 'Multipart/Form-Data; charset=utf-8; boundary="a b"', 1);
  });

  it.each(["UTF-8''%C3%A9", "iso-8859-1'fr'%E9"])('on filename*=%s', async (value) => {
    const head = `Content-Disposition: form-data; name=a; filename*=${value}; filename=e`;
    await compare(utf8(`--B\r\n${head}\r\n\r\nv\r\n--B--`), TYPE, 1);
  });
});

it('reads names that end in a backslash, which FormData does not escape', async () => {
  const data = new FormData();
  data.append('a\\', '1');
  data.append('b\\', new Blob([]), 'c\\');
  const response = new Response(data);
  expect(await ours(response.body, response.headers.get('content-type'))).toMatchObject([
    { name: 'a\\' },
    { name: 'b\\', filename: 'c\\' },
  ]);
});

it('reads a part that has headers and no body', async () => {
  const bytes = utf8(`${HEAD}${HEAD}--v\r\n${HEAD}--B--`);
  for (const chunk of Object.values(chunkings)) {
    const digests = (await ours(chunk(bytes))).map(({ digest }) => digest);
    expect(digests).toEqual(['', '--v', ''].map((body) => digestOf(utf8(body))));
  }
});

it('fails wherever a form is cut off', async () => {
  const text = `${HEAD}body\r\n--B--`;
  for (let length = 0; length < text.length; length++) {
    await expect(ours([text.slice(0, length)])).rejects.toSatisfy(
      (error) => error instanceof UnexpectedEndError || /before its last/.test(error.message),
    );
  }
});

it('refuses headers without end', async () => {
  function* endless() {
    yield '--B\r\n';
    for (;;) yield 'X-Padding: 0123456789\r\n';
  }
  await expect(ours(endless())).rejects.toThrow(LimitError);
});

describe('the server', () => {
  async function start() {
    const [uploads, files] = [await temporaryFolder(), await temporaryFolder()];
    const server = spawn(process.execPath, [programOf('multipart'), '0', uploads]);
    onTestFinished(() => void server.kill());
    const url = String((await once(server.stdout, 'data'))[0]).trim();
    const curl = async (...args) =>
      JSON.parse(
        (await promisify(execFile)('curl', ['-sS', '--noproxy', '*', ...args, url])).stdout,
      );
    return { url, curl, uploads, file: join(files, 'film.mp4'), pid: server.pid };
  }

  it('stores what fetch and curl send', async () => {
    const { url, curl, uploads, file } = await start();
    await writeFile(file, film);
    const fetched = await (await fetch(url, { method: 'POST', body: form() })).json();
    const curled = await curl('-F', 'title=Été', '-F', `film=@${file};type=video/mp4`);
    expect(curled).toMatchObject([
      { name: 'title', value: 'Été' },
      { name: 'film', filename: 'film.mp4', type: 'video/mp4', size: film.length },
    ]);
    expect(fetched.map(({ name }) => name)).toEqual(['title', 'empty', 'film', 'nothing']);
    for (const { id } of [fetched[2], curled[1]]) {
      expect(digestOf(await readFile(join(uploads, id)))).toBe(digestOf(film));
    }
  });

  it('keeps nothing of a form that is cut off, and says why', async () => {
    const { url, uploads } = await start();
    const body = `${HEAD}whole\r\n${HEAD}half`;
    const response = await fetch(url, { method: 'POST', headers: { 'content-type': TYPE }, body });
    expect([response.status, await response.text()]).toEqual([
      400,
      expect.stringMatching(/no delim/),
    ]);
    expect(await readdir(uploads)).toEqual([]);
  });

  it.runIf(process.platform === 'linux')(
    'takes 2 GB in under 150 MB',
    { timeout: 300_000 },
    async () => {
      const { curl, uploads, file, pid } = await start();
      await writeFile(file, film);
      await truncate(file, 2e9);
      const [{ id }] = await curl('-F', `film=@${file}`);
      expect((await stat(join(uploads, id))).size).toBe(2e9);
      const [, peakKib] = /VmHWM:\s*(\d+)/.exec(await readFile(`/proc/${pid}/status`, 'utf8'));
      expect(peakKib * 1024).toBeLessThan(150e6);
    },
  );
});
