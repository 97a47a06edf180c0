import { ByteBuf } from '@x/bytebuf';
import { toWriter } from '@x/core';
import { concat, copy, LimitError, limitReader, teeWriter, TimeoutError } from '@x/ctxio';
import { Pool } from '@x/pool';
import {
  chunkings,
  digestOf,
  isPending,
  joined,
  listenerCounts,
  rejectionOf,
  seededBytes,
  temporaryFolder,
  textOf,
  until,
  utf8,
} from '@x/testing';
import { afterTest, archiveOf, sinkKinds, tar } from '@x/testing/streams';
import { EventEmitter, once } from 'node:events';
import { createReadStream, createWriteStream } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PassThrough, Stream, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import { describe, expect, it } from 'vitest';

describe('a Node sink', () => {
  const compressed = sinkKinds.find(({ name }) => name.includes('compression'))!;

  it.each([1, 65_537])('that never calls back takes %i bytes', async (size) => {
    const output = new PassThrough();
    const response = await compressed.into(output, afterTest);
    const body = text(output);
    expect(await copy([utf8('a'.repeat(size))], response)).toBe(size);
    expect((await body).length).toBe(size);
  });

  it('that redirects its listeners gathers none over many calls', async () => {
    const output = new PassThrough();
    const response = await compressed.into(output, afterTest);
    const body = text(output);
    const warnings: Error[] = [];
    const note = (warning) => warnings.push(warning);
    process.on('warning', note);
    for (let i = 0; i < 30; i++)
      await copy([seededBytes(70_000)], response, { preventClose: true });
    await Promise.all([toWriter(response).close(), body]);
    process.off('warning', note);
    expect(warnings).toEqual([]);
  });

  it('is flushed by what it shows, when a wrapper drops the callback', async () => {
    let finishWrite;
    const sink = new Writable({ write: (_chunk, _encoding, done) => (finishWrite = done) });
    const write = sink.write.bind(sink);
    sink.write = (chunk) => write(chunk);
    const writing = toWriter(sink).write(utf8('a'));
    expect(await isPending(writing)).toBe(true);
    finishWrite();
    await writing;
  });

  it("is given no more until 'drain', though it has called back", async () => {
    const given: unknown[] = [];
    const sink = Object.assign(new EventEmitter(), {
      write(chunk, done) {
        given.push(String(chunk));
        done();
        return false;
      },
      end: () => sink.emit('finish'),
    });
    const copying = copy(['a', 'b'], sink);
    expect([await isPending(copying), given]).toEqual([true, ['a']]);
    sink.emit('drain');
    expect([await copying, given]).toEqual([2, ['a', 'b']]);
  });

  it("is given no more until 'drain' after a hand-back, though it shows nothing", async () => {
    const given: unknown[] = [];
    const write = (chunk) => given.push(String(chunk)) > 1;
    const sink = Object.assign(new EventEmitter(), { write, end: () => sink.emit('finish') });
    await rejectionOf(copy(['a', 'b'], sink, { timeout: 1, preventAbort: true }));
    const copying = copy(['b'], sink);
    expect([await isPending(copying), given]).toEqual([true, ['a']]);
    sink.emit('drain');
    expect([await copying, given]).toEqual([1, ['a', 'b']]);
  });

  it.each(['end', 'close'])("of the old style finishes with '%s'", async (event) => {
    const given: string[] = [];
    const sink = Object.assign(new Stream(), {
      writable: true,
      write: (chunk) => void given.push(String(chunk)),
      end() {
        sink.writable = false;
        setTimeout(() => sink.emit(event), 1);
      },
    });
    expect([await copy(['a', 'b'], sink), given]).toEqual([2, ['a', 'b']]);
  });

  it('whose write is wrapped gets no callback for an encoding', async () => {
    const sink = new PassThrough();
    const write = sink.write.bind(sink);
    sink.write = (chunk, encoding) => write(chunk.toString(encoding).toUpperCase());
    await copy(['a'], sink);
    expect(await text(sink)).toBe('A');
  });

  it('that emits errors by hand may do so again after a failed copy', async () => {
    const failure = new Error('invalid signature');
    const sink = new Writable({ write: () => void sink.emit('error', failure) });
    await expect(copy(['a'], sink)).rejects.toBe(failure);
    expect(() => sink.emit('error', failure)).not.toThrow();
  });

  it('gets Buffers, so that tar extracts', async () => {
    const folder = await temporaryFolder();
    await writeFile(join(folder, 'a.tar'), await archiveOf(utf8('hello'), 'greeting'));
    await copy(createReadStream(join(folder, 'a.tar')), tar.x({ cwd: folder }));
    expect(await readFile(join(folder, 'greeting'), 'utf8')).toBe('hello');
  });

  it("stays open if it is a worker's own standard output", async () => {
    const entry = new URL('../../packages/ctxio/dist/index.js', import.meta.url);
    const program = `import('${entry.href}').then(async ({ copy }) => {
      for (const letter of 'ab') await copy([letter], process.stdout);
    })`;
    const worker = new Worker(program, { eval: true, stdout: true, execArgv: [] });
    expect((await Promise.all([text(worker.stdout), once(worker, 'exit')]))[0]).toBe('ab');
  });
});

describe.each([
  ['Web', (write) => new WritableStream({ write })],
  ['Node', (write) => new Writable({ write: (chunk, _, done) => done(void write(chunk)) })],
])('a %s sink that transfers each chunk', (_, sinkOf) => {
  function transferring() {
    const chunks: Uint8Array[] = [];
    const write = (chunk) => void chunks.push(structuredClone(chunk, { transfer: [chunk.buffer] }));
    return { sink: sinkOf(write), digest: () => digestOf(joined(chunks)) };
  }

  it('gets all of a chunk that is given in slices', async () => {
    const { sink, digest } = transferring();
    await copy([seededBytes(65_537).slice()], sink);
    expect(digest()).toBe(digestOf(seededBytes(65_537)));
  });

  it('leaves the rest of a chunk that a reader has cut', async () => {
    const { sink, digest } = transferring();
    const source = concat([seededBytes(1_000)]);
    await copy(limitReader(source, 10), sink, { preventClose: true });
    await copy(source, sink);
    expect(digest()).toBe(digestOf(seededBytes(1_000)));
  });

  it('takes nothing from the other sinks of a tee', async () => {
    const ends = [transferring(), transferring()];
    await copy([seededBytes(1_000)], teeWriter(ends.map(({ sink }) => sink)));
    for (const { digest } of ends) expect(digest()).toBe(digestOf(seededBytes(1_000)));
  });
});

describe('WebAssembly memory that grows', () => {
  function growing(size: number) {
    const memory = new WebAssembly.Memory({ initial: 4 });
    return { bytes: new Uint8Array(memory.buffer, 0, size).fill(7), grow: () => memory.grow(1) };
  }

  it.each([
    ['a write', (bytes, sink) => toWriter(sink).write(bytes)],
    ['a copy', (bytes, sink) => copy(bytes, sink)],
    ['a copy of a wrapped buffer', (bytes, sink) => copy(ByteBuf.wrap(bytes), sink)],
  ])('fails %s that is under way', async (_, move) => {
    const { bytes, grow } = growing(200_000);
    const sink = new PassThrough();
    const moving = rejectionOf(move(bytes, sink));
    await until(() => sink.readableLength > 0);
    grow();
    sink.on('error', () => {}).resume();
    expect(String(await moving)).toMatch(/^TypeError: .*detached/);
  });

  it('fails a copy whose last chunk waits in a file stream', async () => {
    const { bytes, grow } = growing(10);
    const file = createWriteStream(join(await temporaryFolder(), 'file'));
    const copying = copy(bytes, file, { onProgress: grow });
    await expect(copying).rejects.toThrow(/detached/);
  });

  it('is refused afterwards', async () => {
    const { bytes, grow } = growing(10);
    grow();
    await expect(toWriter(new PassThrough()).write(bytes)).rejects.toThrow(/detached/);
    await expect(copy([bytes], new PassThrough())).rejects.toThrow(/detached/);
  });
});

it('drains a ByteBuf in whole characters', async () => {
  const pieces: string[] = [];
  const write = (chunk) => void pieces.push(textOf(chunk));
  await ByteBuf.from('€'.repeat(50_000)).drainTo(new WritableStream({ write }));
  expect(pieces.join('') === '€'.repeat(50_000)).toBe(true);
});

describe('a ByteBuf as a sink', () => {
  it('is appended to by one copy after another, and stays open after a failure', async () => {
    const buf = ByteBuf.from('a');
    await copy(['b'], buf);
    const source = new PassThrough();
    source.write('c');
    await expect(copy(source, buf, { timeout: 5 })).rejects.toThrow(TimeoutError);
    expect(buf.toString()).toBe('abc');
  });

  it('fills to its limit, and leaves the rest in the source', async () => {
    const [buf, source] = [new ByteBuf({ maxCapacity: 3 }), concat([['ab', 'cde']])];
    const error = await rejectionOf(copy(source, buf, { preventCancel: true }));
    expect(error).toBeInstanceOf(LimitError);
    expect([error.bytesWritten, buf.toString(), textOf(await source.read())]).toEqual([
      3,
      'abc',
      'de',
    ]);
  });

  it('takes part in a tee', async () => {
    const buffers = [new ByteBuf(), new ByteBuf()];
    await copy(['a', 'b'], teeWriter(buffers));
    expect(buffers.map(String)).toEqual(['ab', 'ab']);
  });

  it('is refused as its own source', async () => {
    const buf = ByteBuf.from('a');
    await expect(copy(buf, buf)).rejects.toThrow(/must not be the source/);
    await expect(buf.drainTo(buf)).rejects.toThrow(/must not be the buffer itself/);
  });
});

it.each([
  ['teeWriter', teeWriter, () => new WritableStream()],
  ['concat', concat, () => new ReadableStream()],
])('%s leaves no listener when a later argument is bad', (_, combine, webStream) => {
  const locked = webStream();
  void (locked.getReader?.() ?? locked.getWriter());
  for (const bad of [5, locked]) {
    const stream = new PassThrough();
    const before = listenerCounts(stream);
    expect(() => combine([stream, bad])).toThrow(TypeError);
    expect(listenerCounts(stream)).toEqual(before);
  }
});

it('builds text in a StringBuilder, from chunks that split a character', async () => {
  using builder = new Pool().stringBuilder(0, { maxCapacity: 5 });
  await copy(chunkings['one byte'](utf8('é€')), teeWriter([builder]));
  await expect(copy(['!'], builder)).rejects.toThrow(LimitError);
  expect(builder.toString()).toBe('é€');
});
