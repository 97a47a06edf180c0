import { once } from 'node:events';
import { parser, sizesBetween } from '../support/parsing-input.js';

const example = (path) => new URL(`../../examples/dist/${path}`, import.meta.url).href;

const BOUNDARY = '----WebKitFormBoundary7MA4YWxkTrZu0gW';
const headers = { 'content-type': `multipart/form-data; boundary=${BOUNDARY}` };

/** Bytes of every value, as in a compressed file. */
function noise(size) {
  const next = sizesBetween(0, 0xff_ffff);
  const bytes = Buffer.allocUnsafe(size);
  for (let at = 0; at < size; at++) bytes[at] = next() >>> 16;
  return bytes;
}

const form = (count, size) => () => {
  const body = noise(size);
  const head = (i) =>
    `--${BOUNDARY}\r\nContent-Disposition: form-data; name="file${i}"; filename="${i}.bin"\r\n` +
    'Content-Type: application/octet-stream\r\n\r\n';
  const parts = Array.from({ length: count }, (_, i) => [head(i), body, '\r\n']);
  return Buffer.concat([...parts.flat(), `--${BOUNDARY}--\r\n`].map((part) => Buffer.from(part)));
};

/** Tallies the size of a file that a Node stream gives, and the length of its name. */
function tallyFile(tally, file, name, onEnd) {
  let size = 0;
  file.on('data', (chunk) => (size += chunk.length));
  file.on('end', () => {
    tally.add(size, name.length);
    onEnd?.();
  });
}

const multipartParsers = (input) => ({
  sectionUntil: parser(input, example('multipart/parts.js'), async (stream, tally, { parts }) => {
    for await (const { filename, body } of parts(stream, headers['content-type'])) {
      let size = 0;
      for await (const chunk of body) size += chunk.length;
      tally.add(size, filename.length);
    }
  }),
  busboy: parser(input, 'busboy', (stream, tally, { default: busboy }) => {
    const onFile = (_name, file, { filename }) => tallyFile(tally, file, filename);
    return once(stream.pipe(busboy({ headers }).on('file', onFile)), 'close');
  }),
  '@fastify/busboy': parser(input, '@fastify/busboy', (stream, tally, { default: Busboy }) => {
    const onFile = (_name, file, filename) => tallyFile(tally, file, filename);
    const busboy = new Busboy({ headers, limits: { parts: Infinity } });
    return once(stream.pipe(busboy.on('file', onFile)), 'finish');
  }),
  '@remix-run/multipart-parser': parser(
    input,
    '@remix-run/multipart-parser',
    async (stream, tally, { MultipartParser }) => {
      const limits = { maxFileSize: Infinity, maxParts: Infinity, maxTotalSize: Infinity };
      const parts = new MultipartParser(BOUNDARY, limits);
      stream.on('data', (chunk) => {
        for (const { size, filename } of parts.write(chunk)) tally.add(size, filename.length);
      });
      await once(stream, 'end');
      parts.finish();
    },
  ),
});

/** 10,000 files of 100 to 2,000 B, in the ustar format. */
function archive() {
  const nextSize = sizesBetween(100, 2_000);
  const blocks = Array.from({ length: 10_000 }, (_, i) => {
    const size = nextSize();
    const entry = Buffer.alloc(512 + Math.ceil(size / 512) * 512).fill(i, 512, 512 + size);
    const octal = (value, offset, digits) =>
      entry.write(value.toString(8).padStart(digits, '0'), offset);
    entry.write(`package/lib/module-${i}.js`);
    for (const offset of [100, 108, 116]) octal(0o644, offset, 7);
    octal(size, 124, 11);
    octal(1.7e9, 136, 11);
    entry.write('        0', 148);
    entry.write('ustar\x0000', 257);
    const sum = entry.subarray(0, 512).reduce((total, byte) => total + byte);
    octal(sum, 148, 7);
    return entry;
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** A body in the chunked coding of HTTP/1.1, in 50,000 pieces of 1 to 32 B. */
function chunkedBody() {
  const nextSize = sizesBetween(1, 32);
  const piece = (size) => `${size.toString(16)}\r\n${'x'.repeat(size)}\r\n`;
  return Buffer.from(Array.from({ length: 50_000 }, () => piece(nextSize())).join(''));
}

export default [
  {
    name: 'multipart, 4 files of 32 MB',
    warmups: 4,
    unit: 'files/s',
    contenders: multipartParsers(form(4, 32e6)),
    targets: ['busboy', '@fastify/busboy', '@remix-run/multipart-parser'].map((over) => ({
      of: 'sectionUntil',
      over,
      atLeast: 1,
    })),
  },
  {
    name: 'multipart, 10,000 parts of 1 KB',
    warmups: 4,
    unit: 'parts/s',
    contenders: multipartParsers(form(10_000, 1_000)),
    targets: [
      { of: 'sectionUntil', over: 'busboy', atLeast: 2.5 },
      { of: 'sectionUntil', over: '@fastify/busboy' },
      { of: 'sectionUntil', over: '@remix-run/multipart-parser' },
    ],
  },
  {
    name: 'tar of 10,000 small files',
    warmups: 4,
    unit: 'files/s',
    contenders: {
      section: parser(archive, example('tar/entries.js'), async (stream, tally, { entries }) => {
        for await (const { path, body } of entries(stream)) {
          let size = 0;
          for await (const chunk of body) size += chunk.length;
          tally.add(size, path.length);
        }
      }),
      'tar-stream': parser(archive, 'tar-stream', (stream, tally, { default: tar }) => {
        const onEntry = ({ name }, file, next) => tallyFile(tally, file, name, next);
        return once(stream.pipe(tar.extract().on('entry', onEntry)), 'finish');
      }),
    },
    targets: [{ of: 'section', over: 'tar-stream', atLeast: 2 }],
  },
  {
    name: '50,000 tiny sections',
    warmups: 4,
    unit: 'sections/s',
    contenders: {
      section: parser(chunkedBody, '@x/peek', async (stream, tally, { PeekReader }) => {
        const reader = new PeekReader(stream);
        for (let line; (line = await reader.readLine()) !== null; await reader.readLine()) {
          let size = 0;
          for await (const chunk of reader.section(parseInt(line, 16))) size += chunk.length;
          tally.add(size, 0);
        }
      }),
      'read({ max })': parser(chunkedBody, '@x/peek', async (stream, tally, { PeekReader }) => {
        const reader = new PeekReader(stream);
        for (let line; (line = await reader.readLine()) !== null; await reader.readLine()) {
          const length = parseInt(line, 16);
          let size = 0;
          while (size < length) size += (await reader.read({ max: length - size })).length;
          tally.add(size, 0);
        }
      }),
    },
    targets: [{ of: 'section', over: 'read({ max })', atLeast: 0.8 }],
  },
];
