// What a bundle for browsers does with a stream that it is given before its adapter has loaded.
import { toReader, toWriter, UnexpectedEndError } from '@x/core';
import { leaveAtNextByte } from '@x/core/internal';
import { collect, readerConformance, textOf, utf8, writerConformance } from '@x/testing';
import { Minipass, readableStreams } from '@x/testing/streams';
import { PassThrough, Stream } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { LoadingReader } from '../src/adapters/on-demand/loading-reader.ts';
import { LoadingWriter } from '../src/adapters/on-demand/loading-writer.ts';
import { OnDemand } from '../src/adapters/on-demand/on-demand.ts';

/** The adapter is loaded when `loading` resolves. */
const readAfter = (loading, stream) =>
  new LoadingReader(
    stream,
    new OnDemand(() => loading).load(stream, 'readable', () => toReader(stream)),
  );
const writeAfter = (loading, stream) =>
  new LoadingWriter(new OnDemand(() => loading).load(stream, 'writable', () => toWriter(stream)));
const textIn = async (reader) => textOf(await collect(reader));

const readers = new WeakMap();
readerConformance('a Node stream whose adapter is loading', {
  over: (source) => source.asNodeStream(),
  wrap: (stream) =>
    readers.get(stream) ?? readers.set(stream, readAfter(Promise.resolve(), stream)).get(stream),
});
writerConformance('a Node stream whose adapter is loading', {
  open: (sink) => writeAfter(delay(1), sink.asNodeStream()),
});

const kinds = {
  node: () => new PassThrough(),
  minipass: () => new Minipass(),
  ...Object.fromEntries(
    Object.entries(readableStreams).map(([name, streams]) => [
      name,
      () => new streams.PassThrough(),
    ]),
  ),
};

describe.each(Object.entries(kinds))('during the load, a stream of %s', (_name, create) => {
  it("does not flow away into another's listener", async () => {
    const stream = create();
    stream.on('data', () => {});
    const reader = readAfter(delay(20), stream);
    stream.write(Buffer.from('one '));
    stream.end(Buffer.from('two'));
    expect(await textIn(reader)).toBe('one two');
  });

  it('has its error heard, as a source and as a sink', async () => {
    const error = new Error('broken');
    const [source, sink] = [create(), create()];
    const [reader, writer] = [readAfter(delay(20), source), writeAfter(delay(20), sink)];
    source.emit('error', error);
    sink.emit('error', error);
    await expect(reader.read()).rejects.toBe(error);
    await expect(writer.write(utf8('late'))).rejects.toBe(error);
  });
});

describe('an old-style stream that emits though paused', () => {
  const readUntil = (event, argument) => {
    const stream = Object.assign(new Stream(), { readable: true });
    const reader = readAfter(delay(5), stream);
    stream.emit('data', 'one');
    stream.readable = false;
    stream.emit(event, argument);
    return reader;
  };

  it('loses no chunk', async () => expect(await textIn(readUntil('end'))).toBe('one'));

  it('does not pass for complete if it failed or closed', async () => {
    await expect(textIn(readUntil('error', new Error('broken')))).rejects.toThrow('broken');
    await expect(textIn(readUntil('close'))).rejects.toThrow(UnexpectedEndError);
  });
});

it('cancels a read at once, and keeps the order of later calls', async () => {
  let finishLoad;
  const reader = readAfter(
    new Promise((resolve) => (finishLoad = resolve)),
    new PassThrough().end('cd'),
  );
  await expect(reader.read({ timeout: 1 })).rejects.toMatchObject({ name: 'TimeoutError' });
  reader.unread(utf8('b'));
  reader.unread(utf8('a'));
  finishLoad();
  const reads = await Promise.all([1, 2, 3, 4].map(() => reader.read({ max: 1 })));
  expect(reads.map((chunk) => textOf(chunk))).toEqual(['a', 'b', 'c', 'd']);
});

it('lets the next user of a stream have it, though it came during the load', async () => {
  const stream = new PassThrough().end('all');
  const leaving = leaveAtNextByte(readAfter(delay(20), stream));
  await delay(1);
  expect(await text(stream.pipe(new PassThrough()))).toBe('all');
  await leaving;
});

it('reports a load that fails, and leaves no listener', async () => {
  const stream = new PassThrough();
  const reader = readAfter(Promise.reject(new Error('offline')), stream);
  await expect(reader.read()).rejects.toThrow('offline');
  expect(stream.listenerCount('error') + stream.listenerCount('readable')).toBe(0);
  await reader.close();
  expect(stream.destroyed).toBe(true);
});
