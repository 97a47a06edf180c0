import { BaseReader, toReadableStream, toReader } from '@x/core';
import { toNodeReadable } from '@x/core/node';
import {
  finishedReaderConformance,
  joined,
  readerConformance,
  socketPair,
  temporaryFolder,
} from '@x/testing';
import { createReadStream } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';

readerConformance('an async iterator', { wrap: toReader });
readerConformance('a Node Readable', { over: (source) => source.asNodeStream(), wrap: toReader });
readerConformance('a ReadableStream', { over: (source) => source.asWebStream(), wrap: toReader });
readerConformance('a Response', {
  over: (source) => new Response(source.asWebStream()),
  wrap: toReader,
});
readerConformance('an async iterable that is no iterator', {
  over: (source) => ({
    [Symbol.asyncIterator]: () => ({ next: () => source.next(), return: () => source.return() }),
  }),
  wrap: toReader,
});
readerConformance('a Node Readable in object mode', {
  over: (source) => Readable.from(source),
  wrap: toReader,
});
readerConformance('a socket', {
  async over(source) {
    const [client, accepted] = await socketPair();
    pipeline(source.asNodeStream(), client, () => {});
    return accepted;
  },
  wrap: toReader,
  departures: {
    sourceError: 'An error does not cross the wire.',
    closesSource: 'A peer that is not writing does not notice.',
  },
});
readerConformance('a hand-written Reader', {
  over(source) {
    const inner = toReader(source);
    return {
      read: (options) => inner.read(options),
      close: () => inner.close(),
      [Symbol.asyncIterator]: () => inner.values(),
      [Symbol.asyncDispose]: () => inner.close(),
    };
  },
  wrap: toReader,
});
readerConformance('a subclass of BaseReader', {
  over: (source) =>
    new (class extends BaseReader {
      protected pull = async () => (await source.next()).value ?? null;
      protected override release = async () => void (await source.return());
    })(),
  wrap: (reader) => reader,
});
readerConformance('toReadableStream', { over: toReadableStream, wrap: toReader });
readerConformance('toNodeReadable', { over: toNodeReadable, wrap: toReader });

finishedReaderConformance('an array', { open: toReader });
finishedReaderConformance('a sync iterator', { open: (chunks) => toReader(chunks.values()) });
finishedReaderConformance('a Blob', { open: (chunks) => toReader(new Blob(chunks)) });
finishedReaderConformance('a Buffer', { open: (chunks) => toReader(Buffer.concat(chunks)) });
finishedReaderConformance('an ArrayBuffer', { open: (chunks) => toReader(joined(chunks).buffer) });
finishedReaderConformance('a file', {
  async open(chunks) {
    const path = join(await temporaryFolder(), 'file');
    await writeFile(path, joined(chunks));
    return toReader(createReadStream(path));
  },
});
