import { after, before, ClosedError, failingReader, readAll, TimeoutError } from '@x/ctxio';
import { isPending, readerConformance, rejectionOf, ScriptedSource, textOf } from '@x/testing';
import { describe, expect, it, vi } from 'vitest';

readerConformance('before', { wrap: (source) => before(source, async () => {}) });
readerConformance('after', { wrap: (source) => after(source, async () => {}) });

const failure = new Error('the hook failed');

/** A hook that stays pending until the test settles it. */
function manualHook() {
  const settle = { resolve: () => {}, reject: (_error: unknown) => {} };
  const hook = vi.fn(
    () => new Promise<void>((resolve, reject) => void Object.assign(settle, { resolve, reject })),
  );
  return { hook, settle };
}

describe('before', () => {
  it('runs once, ahead of the first read, and other reads wait for it', async () => {
    const { hook, settle } = manualHook();
    const source = new ScriptedSource().push('a', 'b', 'c');
    const reader = before(source, hook);
    expect([reader.tryRead(), hook.mock.calls.length]).toEqual([undefined, 0]);
    const reads = [reader.read(), reader.read()];
    expect([await isPending(Promise.race(reads)), source.taken]).toEqual([true, 0]);
    settle.resolve();
    expect((await Promise.all([...reads, reader.read()])).map(textOf)).toEqual(['a', 'b', 'c']);
    expect(hook).toHaveBeenCalledOnce();
  });

  it.each([
    ['rejects', () => Promise.reject(failure)],
    [
      'throws',
      () => {
        throw failure;
      },
    ],
  ])('fails the first read only, if the hook %s', async (_, hook) => {
    const reader = before(['a'], hook);
    const [first, second] = [rejectionOf(reader.read()), reader.read()];
    expect([await first, textOf(await second)]).toEqual([failure, 'a']);
  });

  it('leaves the wait and the error to the next read when the first is cancelled', async () => {
    const { hook, settle } = manualHook();
    const reader = before(['a'], hook);
    await expect(reader.read({ timeout: 1 })).rejects.toThrow(TimeoutError);
    await expect(reader.read({ timeout: 1 })).rejects.toThrow(TimeoutError);
    settle.reject(failure);
    expect(await rejectionOf(reader.read())).toBe(failure);
    expect([textOf(await reader.read()), hook.mock.calls.length]).toEqual(['a', 1]);
  });

  it('closes while the hook is stuck', async () => {
    const reader = before(['a'], manualHook().hook);
    const [error] = await Promise.all([rejectionOf(reader.read()), reader.close()]);
    expect(error).toBeInstanceOf(ClosedError);
  });
});

describe('after', () => {
  it('runs at each read that meets the end, and not before', async () => {
    const hook = vi.fn();
    const reader = after(['a'], hook);
    await reader.read();
    expect(hook).not.toHaveBeenCalled();
    expect([await reader.read(), await reader.read()]).toEqual([null, null]);
    expect(hook).toHaveBeenCalledTimes(2);
  });

  it('replaces the end with its error', async () => {
    const reader = after(['a'], vi.fn().mockRejectedValueOnce(failure));
    expect(await rejectionOf(readAll(reader, { preventCancel: true }))).toBe(failure);
    expect(await reader.read()).toBeNull();
  });

  it("does not run at the source's error, or at close", async () => {
    const hook = vi.fn();
    expect(await rejectionOf(readAll(after(failingReader(failure), hook)))).toBe(failure);
    await after(['a'], hook).close();
    expect(hook).not.toHaveBeenCalled();
  });

  it('gives the outcome of a call whose read was cancelled to the next read', async () => {
    const { hook, settle } = manualHook();
    const reader = after([], hook);
    await expect(reader.read({ timeout: 1 })).rejects.toThrow(TimeoutError);
    settle.reject(failure);
    expect(await rejectionOf(reader.read())).toBe(failure);
    expect(hook).toHaveBeenCalledOnce();
  });
});

it.each([before, after])('%o names a hook that is no function', (wrap) => {
  expect(() => wrap([], undefined as never)).toThrow(/^hook must be a function/);
});
