import { BaseReader, onAbort, toReader, toWriter } from '@x/core';
import { after, before, copy, QueuedReader, readAll } from '@x/ctxio';
import { turns, utf8 } from '@x/testing';
import { AsyncLocalStorage } from 'node:async_hooks';
import { PassThrough, Writable } from 'node:stream';
import { describe, expect, it } from 'vitest';

const user = new AsyncLocalStorage<string>();

function recorder() {
  const seen: unknown[] = [];
  return { seen, note: () => void seen.push(user.getStore()) };
}

describe('a callback runs in the async context of the call that it was given to', () => {
  it('onProgress, whoever writes to the source', async () => {
    const { seen, note } = recorder();
    const source = new PassThrough();
    const copying = user.run('ann', () =>
      copy(source, new PassThrough().resume(), { onProgress: note }),
    );
    for (const letter of 'abc')
      await user.run('bob', () => turns().then(() => source.write(letter)));
    await turns();
    source.end();
    await copying;
    expect(seen).toEqual(['ann', 'ann', 'ann']);
  });

  it('the listeners of one signal', () => {
    const { seen, note } = recorder();
    const controller = new AbortController();
    for (const name of ['ann', 'bob']) user.run(name, () => onAbort(controller.signal, note));
    user.run('eve', () => controller.abort());
    expect(seen).toEqual(['ann', 'bob']);
  });

  it.each([
    ['before', (note) => before([], note)],
    ['after', (note) => after([], note)],
    ['QueuedReader', (note) => new QueuedReader([[]], { onAttempt: note, onEnd: note })],
  ])('the hooks of %s, whoever reads', async (_, open) => {
    const { seen, note } = recorder();
    const reader = user.run('ann', () => open(note));
    await user.run('bob', () => readAll(reader));
    expect(new Set(seen)).toEqual(new Set(['ann']));
  });
});

describe('calls that wait for one another each keep their async context', () => {
  it('in a sink', async () => {
    const { seen, note } = recorder();
    const writer = toWriter(
      new Writable({ write: (_chunk, _, done) => void setImmediate(done, note()) }),
    );
    await Promise.all(['ann', 'bob'].map((name) => user.run(name, () => writer.write(utf8('a')))));
    expect(seen).toEqual(['ann', 'bob']);
  });

  it('in a source', async () => {
    const { seen, note } = recorder();
    const reader = toReader(
      new (class extends BaseReader {
        async pull() {
          note();
          await turns();
          return 'a';
        }
      })(),
    );
    await Promise.all(['ann', 'bob'].map((name) => user.run(name, () => reader.read())));
    expect(seen).toEqual(['ann', 'bob']);
  });
});
