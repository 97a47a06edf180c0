// The first fill, drain or loop in a bundle for browsers, which loads its code.
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { beforeEach, expect, it, vi } from 'vitest';

// `ByteBuf` calls plain functions, and gets the variant. That calls methods, and gets the original.
vi.mock('../src/streams/fill-and-drain.ts', async (importOriginal) => {
  const original = await importOriginal();
  const switched = (name) =>
    function (...args) {
      return (this ? original : globalThis.onDemand)[name](...args);
    };
  return Object.fromEntries(Object.keys(original).map((name) => [name, switched(name)]));
});
const { ByteBuf } = await import('@x/bytebuf');

let copies = 0;
beforeEach(async () => {
  // A new copy of the module has loaded nothing.
  const path = `../src/streams/fill-and-drain.on-demand.ts?${copies++}`;
  vi.stubGlobal('onDemand', await import(path));
});

it('runs fills in order', async () => {
  const buf = new ByteBuf();
  const fills = [buf.fillFrom(new Response('one ')), buf.fillFrom(['two'])];
  expect(buf.readableBytes).toBe(0);
  expect([await Promise.all(fills), buf.toString()]).toEqual([[4, 3], 'one two']);
});

it('iterates, and leaves the buffer open', async () => {
  const buf = ByteBuf.from('x'.repeat(70_000));
  for await (const _ of buf) break;
  expect(buf.readableBytes).toBe(70_000 - 65_536);
});

it('hears the errors of streams', async () => {
  const error = new Error('broken');
  const [source, sink] = [new PassThrough(), new PassThrough()];
  const calls = [new ByteBuf().fillFrom(source), ByteBuf.from('one').drainTo(sink)];
  source.emit('error', error);
  sink.emit('error', error);
  expect((await Promise.allSettled(calls)).map(({ reason }) => reason)).toEqual([error, error]);
});

it('loses nothing to a cancel, and hands the streams back', async () => {
  const buf = ByteBuf.from('one');
  const [source, sink] = [new PassThrough().end('two'), new PassThrough()];
  const controller = new AbortController();
  const calls = [buf.fillFrom(source, controller), buf.drainTo(sink, controller)];
  controller.abort();
  for (const { reason } of await Promise.allSettled(calls)) {
    expect(reason).toMatchObject({ name: 'AbortError', bytesWritten: 0 });
  }
  expect(await text(source.pipe(new PassThrough()))).toBe('two');
  expect([buf.toString(), sink.read(), sink.listenerCount('error')]).toEqual(['one', null, 0]);
});
