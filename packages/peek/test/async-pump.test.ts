import { AsyncLocalStorage } from 'node:async_hooks';
import { Readable } from 'node:stream';
import {
  AbortError,
  DecodeError,
  PeekReader,
  pump,
  TimeoutError,
  UnexpectedEndError,
} from '@x/peek';
import { abortListeners, ScriptedSource, turns } from '@x/testing';
import { expect, it } from 'vitest';

/** Is done at the token `end`. */
function sentence() {
  const seen: string[] = [];
  return { seen, step: (token: string) => (seen.push(token), token === 'end') };
}

async function* tokensOf(...tokens: string[]) {
  yield* tokens;
}

it.each([
  ['a generator', () => tokensOf('a', 'end')],
  ['lines', () => new PeekReader(['a\ne', 'nd']).lines()],
  ['a Node stream', () => Readable.from(['a', 'end'])],
  ['a web stream', () => Readable.toWeb(Readable.from(['a', 'end'])).values()],
])('steps %s until both are done', async (_name, open) => {
  const sink = sentence();
  const { signal } = new AbortController();
  expect([await pump(open(), sink, { signal }), sink.seen]).toEqual([2, ['a', 'end']]);
  expect(abortListeners(signal)).toBe(0);
});

it('fails if either is done first, and closes a source that has more', async () => {
  await expect(pump(tokensOf('a'), sentence())).rejects.toThrow(UnexpectedEndError);
  const tokens = tokensOf('end', 'b', 'c');
  await expect(pump(tokens, sentence())).rejects.toThrow(DecodeError);
  expect((await tokens.next()).done).toBe(true);
});

it("passes on the source's and the sink's errors, and rejects a bad argument", async () => {
  const error = new Error('broken');
  await expect(pump(new ScriptedSource().fail(error), { step: () => true })).rejects.toBe(error);
  const source = new ScriptedSource().push('a');
  const step = () => {
    throw error;
  };
  await expect(pump(source, { step })).rejects.toBe(error);
  expect(source.closes).toBe(1);
  await expect(pump(tokensOf(), {} as never)).rejects.toThrow(/sink must be/);
  await expect(pump(tokensOf(), sentence(), { timeout: -1 })).rejects.toThrow(/timeout must be/);
});

it('steps nothing after a cancel, and resumes with no token lost', async () => {
  const source = new ScriptedSource();
  const [lines, sink] = [new PeekReader(source).lines(), sentence()];
  for (const line of ['a\n', 'end\n', '']) {
    const controller = new AbortController();
    const pumping = pump(lines, sink, { signal: controller.signal });
    await turns(5);
    controller.abort();
    await expect(pumping).rejects.toThrow(AbortError);
    const before = [...sink.seen];
    source.push(line);
    await turns(5);
    expect(sink.seen).toEqual(before);
  }
  source.end();
  expect([await pump(lines, sink), sink.seen]).toEqual([2, ['a', 'end']]);
});

it('times out on a source that is always ready', async () => {
  async function* ready() {
    for (const stop = performance.now() + 5000; performance.now() < stop;) yield 'a';
  }
  await expect(pump(ready(), { step: () => false }, { timeout: 5 })).rejects.toThrow(TimeoutError);
});

it('steps in the async context of its own call', async () => {
  const storage = new AsyncLocalStorage<string>();
  const source = new ScriptedSource();
  const stores: unknown[] = [];
  const sink = { step: () => stores.push(storage.getStore()) > 0 };
  await storage.run('first', () => pump(source, sink, { timeout: 1 })).catch(() => {});
  const pumping = storage.run('second', () => pump(source, sink));
  storage.run('producer', () => source.push('a').end());
  await pumping;
  expect(stores).toEqual(['second']);
});
