import { AbortError, failingReader, QueuedReader, readAll, TimeoutError } from '@x/ctxio';
import { toReader } from '@x/core';
import {
  isPending,
  readerConformance,
  rejectionOf,
  ScriptedSource,
  textOf,
  useFakeClock,
} from '@x/testing';
import { describe, expect, it, vi } from 'vitest';
import { sourceKinds } from './streams.ts';

readerConformance('QueuedReader', { wrap: (source) => new QueuedReader([[], source]) });

function recordingHooks() {
  const calls: string[] = [];
  const recording = (name: string) => (index: number) => void calls.push(`${name} ${index}`);
  const hooks = {
    onAttempt: recording('attempt'),
    onEnd: recording('end'),
    onTimeout: recording('timeout'),
  };
  return { calls, hooks };
}

describe('QueuedReader', () => {
  it('moves on at an end and at a timeout, and tells its hooks', async () => {
    const { calls, hooks } = recordingHooks();
    const sources = [[], new ScriptedSource(), ['c'], ['d']];
    const reader = new QueuedReader(sources, { attemptTimeout: 2, ...hooks });
    expect(textOf(await reader.read())).toBe('c');
    expect(calls).toEqual(['attempt 0', 'end 0', 'attempt 1', 'timeout 1', 'attempt 2']);
  });

  it('gives each hook the reader too', async () => {
    const sources = [toReader([]), toReader(new ScriptedSource())];
    const seen: boolean[] = [];
    const hook = (index: number, reader: unknown) => void seen.push(reader === sources[index]);
    const hooks = { onAttempt: hook, onEnd: hook, onTimeout: hook };
    await rejectionOf(new QueuedReader(sources, { attemptTimeout: 1, ...hooks }).read());
    expect(seen).toEqual([true, true, true, true]);
  });

  it.each(sourceKinds)(
    'starts each read from the first, and keeps late bytes of %s',
    async (_, make) => {
      useFakeClock();
      const first = new ScriptedSource();
      const reader = new QueuedReader([make(first), ['b', 'c']], { attemptTimeout: 100 });
      const read = reader.read();
      await vi.advanceTimersByTimeAsync(100);
      expect(textOf(await read)).toBe('b');
      first.push('late').end();
      expect(textOf(await readAll(reader))).toBe('latec');
    },
  );

  it('lets onAttempt set the timeout of one attempt', async () => {
    useFakeClock();
    const reader = new QueuedReader([new ScriptedSource(), new ScriptedSource(), ['c']], {
      attemptTimeout: 100,
      onAttempt: (index) => (index === 0 ? 1_000 : undefined),
    });
    const read = reader.read();
    await vi.advanceTimersByTimeAsync(1_099);
    expect(await isPending(read)).toBe(true);
    await vi.advanceTimersByTimeAsync(1);
    expect(textOf(await read)).toBe('c');
  });

  it('tells all ended from all timed out, and from some of each', async () => {
    const sources = [new ScriptedSource(), new ScriptedSource()];
    const reader = new QueuedReader(sources, { attemptTimeout: 1 });
    for (const source of sources) {
      const error = await rejectionOf(reader.read());
      expect(error).toBeInstanceOf(TimeoutError);
      expect(error).toMatchObject({ kind: 'stall' });
      source.end();
    }
    expect(await reader.read()).toBeNull();
    expect(await new QueuedReader([]).read()).toBeNull();
  });

  it.each([new Error('broken'), new TimeoutError()])(
    'stops at a source that failed with %s',
    async (error) => {
      const reader = new QueuedReader([failingReader(error), ['b']], { attemptTimeout: 1 });
      expect(await rejectionOf(reader.read())).toBe(error);
    },
  );

  it('does not move on when the read itself is cancelled', async () => {
    const { calls, hooks } = recordingHooks();
    const reader = new QueuedReader([new ScriptedSource(), ['b']], hooks);
    await expect(reader.read({ timeout: 1 })).rejects.toMatchObject({ kind: 'timeout' });
    const controller = new AbortController();
    const read = reader.read({ signal: controller.signal });
    controller.abort();
    await expect(read).rejects.toThrow(AbortError);
    expect(calls).toEqual(['attempt 0', 'attempt 0']);
  });

  it('fails one read with what a hook throws, and loses nothing', async () => {
    const failure = new Error('the hook failed');
    const onEnd = vi.fn().mockImplementationOnce(() => {
      throw failure;
    });
    const reader = new QueuedReader([[], ['b']], { onEnd });
    expect(await rejectionOf(reader.read())).toBe(failure);
    expect(textOf(await reader.read())).toBe('b');
  });

  it('names a bad argument', async () => {
    expect(() => new QueuedReader(new Set() as never)).toThrow(/^sources/);
    expect(() => new QueuedReader([], { attemptTimeout: -1 })).toThrow(/^attemptTimeout/);
    expect(() => new QueuedReader([], { onEnd: 1 as never })).toThrow(/^onEnd/);
    await expect(new QueuedReader([[]], { onAttempt: () => NaN }).read()).rejects.toThrow(
      /onAttempt/,
    );
  });
});
