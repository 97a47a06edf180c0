import { AbortError, ClosedError, type Reader } from '@x/core';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { chunkings, collect, cut, digestOf, joined, seededBytes, textOf, utf8 } from './bytes.ts';
import {
  atMoment,
  type Check,
  defineSuite,
  type Departures,
  expectCancellable,
  expectChecksWaitOptions,
  expectRefused,
} from './conformance.ts';
import { abortListeners, trackTimers } from './leaks.ts';
import { ScriptedSource } from './scripted-source.ts';
import { isPending, rejectionOf, until } from './waiting.ts';

type Chunks = Uint8Array<ArrayBuffer>[];
type OpenFinished = (chunks: Chunks) => Promise<Reader> | Reader;
type OpenLive = () => Promise<{ source: ScriptedSource; reader: Reader; wrapAgain(): Reader }>;

/** Checks that need only a source whose bytes are all there. */
const finishedChecks = {
  delivers: [
    '2: gives every byte, at least one a read, in any chunking, then null for good',
    async (open) => {
      for (const [name, chunk] of Object.entries(chunkings)) {
        for (const max of [undefined, 97]) {
          const bytes = seededBytes(name === 'one byte' ? 300 : max ? 5_000 : 300_000);
          const reader = await open(chunk(bytes));
          const reads: Chunks = [];
          for (let read; (read = await reader.read({ max }));) reads.push(read);
          expect(reads.filter(({ length }) => length < 1 || length > (max ?? Infinity))).toEqual(
            [],
          );
          expect(reads.filter((read) => read.constructor !== Uint8Array)).toEqual([]);
          expect(digestOf(joined(reads)), name).toBe(digestOf(bytes));
          expect(await reader.read()).toBeNull();
        }
      }
      expect(await (await open([])).read()).toBeNull();
    },
  ],
  alreadyAborted: [
    '1: takes nothing under a signal that has already aborted',
    async (open) => {
      const reader = await open([utf8('abc')]);
      expect(textOf(await reader.read({ max: 1 }))).toBe('a');
      await expect(reader.read({ signal: AbortSignal.abort() })).rejects.toThrow(AbortError);
      expect(textOf(await collect(reader))).toBe('bc');
    },
  ],
  order: [
    '2: serves overlapping reads in order',
    async (open) => {
      const bytes = seededBytes(40);
      const reader = await open(chunkings.random(bytes));
      const reads = await Promise.all(Array.from({ length: 42 }, () => reader.read({ max: 3 })));
      const end = reads.indexOf(null);
      expect(joined(reads.slice(0, end) as Chunks)).toEqual(bytes);
      expect(reads.slice(end).filter(Boolean)).toEqual([]);
    },
  ],
  stableBytes: [
    '3: never changes bytes that it has returned',
    async (open) => {
      const reader = await open(cut(seededBytes(600_000), () => 7_001));
      const reads: Chunks = [];
      const copies: Chunks = [];
      for (let read; (read = await reader.read({ max: 5_000 })); copies.push(read.slice())) {
        reads.push(read);
      }
      await reader.close();
      await collect(await open([seededBytes(600_000, 2)]));
      expect(digestOf(joined(reads))).toBe(digestOf(joined(copies)));
    },
  ],
  repeatedClose: [
    '5: can be closed and disposed again and again, and then refuses reads',
    async (open) => {
      const reader = await open([utf8('abc')]);
      await Promise.all([reader.close(), reader.close()]);
      await reader[Symbol.asyncDispose]();
      await expect(reader.read()).rejects.toThrow(ClosedError);
    },
  ],
  earlyExit: [
    '5: closes when a for await is left early',
    async (open) => {
      const reader = await open([utf8('ab'), utf8('cd')]);
      for await (const _ of reader) break;
      await expect(reader.read()).rejects.toThrow(ClosedError);
    },
  ],
  preventCancel: [
    '5: stays open when a loop with preventCancel is left early',
    async (open) => {
      const reader = (await open([utf8('ab'), utf8('cd')])) as Reader & {
        values(options: object): AsyncIterable<Uint8Array>;
      };
      const reads: Uint8Array[] = [];
      for await (const chunk of reader.values({ preventCancel: true }))
        if (reads.push(chunk)) break;
      expect(textOf(joined([...reads, await collect(reader)]))).toBe('abcd');
    },
  ],
  arguments: [
    '8: names a bad argument, and loses nothing by it',
    async (open) => {
      const reader = await open([utf8('abc')]);
      await expectChecksWaitOptions((options) => reader.read(options));
      for (const max of [0, -1, NaN, 1.5]) {
        await expectRefused(reader.read({ max }), RangeError, 'max');
      }
      expect(textOf(await collect(reader))).toBe('abc');
    },
  ],
} satisfies Record<string, Check<OpenFinished>>;

/** Checks that need a source that can keep a read waiting. */
const liveChecks = {
  cancel: [
    '1: rejects a cancelled read while the source is silent, and loses and closes nothing',
    async (open) => {
      const { source, reader } = await open();
      for (const letter of 'ab') {
        await expectCancellable((options) => reader.read(options));
        source.push(letter);
        expect(textOf(await reader.read())).toBe(letter);
      }
      expect(source.closes).toBe(0);
    },
  ],
  randomCancel: [
    '1: loses nothing when reads are aborted at random moments',
    async (open) => {
      // Loaded here, as most test files import this one without running it.
      const fc = await import('fast-check');
      const moments = fc.integer({ min: 0, max: 10 });
      const step = fc.record({
        size: fc.integer({ min: 0, max: 40 }),
        pushAt: moments,
        reads: fc.array(fc.record({ max: fc.integer({ min: 1, max: 50 }), abortAt: moments }), {
          maxLength: 3,
        }),
      });
      const property = fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (steps) => {
        const { source, reader } = await open();
        const sent = steps.map(({ size }, seed) => seededBytes(size, seed));
        const received: Uint8Array[] = [];
        for (const [index, { pushAt, reads }] of steps.entries()) {
          const pushing = atMoment(pushAt, () => source.push(sent[index]!.slice()));
          const reading = reads.map(({ max, abortAt }) => {
            const controller = new AbortController();
            void atMoment(abortAt, () => controller.abort());
            return reader.read({ max, signal: controller.signal });
          });
          for (const result of await Promise.allSettled(reading)) {
            if (result.status === 'fulfilled') received.push(result.value!);
            else expect(result.reason).toBeInstanceOf(AbortError);
          }
          await pushing;
        }
        source.end();
        expect(joined([...received, await collect(reader)])).toEqual(joined(sent));
      });
      await fc.assert(property, { seed: 1, numRuns: 30 });
    },
  ],
  rewrap: [
    '1: leaves what it had not delivered for a second wrapper of the same stream',
    async (open) => {
      const { source, reader, ...subject } = await open();
      source.push('ab');
      expect(textOf(await reader.read({ max: 1 }))).toBe('a');
      const second = subject.wrapAgain();
      expect(textOf(await second.read())).toBe('b');
      await rejectionOf(second.read({ timeout: 2 }));
      source.push('cd').end();
      expect(textOf(await collect(subject.wrapAgain()))).toBe('cd');
    },
  ],
  sourceError: [
    "2: gives the bytes that it took, then the source's own error, for good",
    async (open) => {
      const { source, reader } = await open();
      const failure = new Error('the disk is on fire');
      source.push('abc');
      expect(textOf(await reader.read({ max: 1 }))).toBe('a');
      await until(() => source.taken === 3);
      source.fail(failure);
      await delay(2);
      expect(textOf(await reader.read({ max: 1 }))).toBe('b');
      expect(textOf(await reader.read({ max: 1 }))).toBe('c');
      expect(await rejectionOf(reader.read())).toBe(failure);
      expect(await rejectionOf(reader.read())).toBe(failure);
    },
  ],
  closeWakes: [
    '5: wakes waiting reads when it closes',
    async (open) => {
      const { reader } = await open();
      const reads = [reader.read(), reader.read()].map(rejectionOf);
      await delay(2);
      await reader.close();
      for (const error of await Promise.all(reads)) expect(error).toBeInstanceOf(ClosedError);
    },
  ],
  closesSource: [
    '5: closes its source once',
    async (open) => {
      const { source, reader } = await open();
      source.push('a');
      await reader.read();
      await Promise.all([reader.close(), reader.close()]);
      await until(() => source.closes > 0);
      await reader.close();
      expect(source.closes).toBe(1);
    },
  ],
  leaks: [
    '6: leaves no timer or abort listener behind',
    async (open) => {
      const timersSet = trackTimers();
      const { source, reader } = await open();
      const { signal } = new AbortController();
      await rejectionOf(reader.read({ signal, timeout: 1 }));
      const read = reader.read({ signal, timeout: 60_000 });
      source.push('a');
      await read;
      expect(abortListeners(signal)).toBe(0);
      await Promise.all([rejectionOf(reader.read({ signal, timeout: 60_000 })), reader.close()]);
      expect(abortListeners(signal)).toBe(0);
      await until(() => timersSet() === 0, 300);
    },
  ],
  readAhead: [
    '7: does not take in all that a fast source offers',
    async (open) => {
      const { source, reader } = await open();
      const chunk = seededBytes(65_536);
      source.push(...Array.from({ length: 4_096 }, () => chunk));
      await reader.read({ max: 1 });
      for (let before = -1; before !== source.taken; await delay(20)) before = source.taken;
      // Room for what the kernel buffers, when a socket is in between.
      expect(source.taken).toBeLessThan(64 * 2 ** 20);
    },
  ],
  longTimeouts: [
    '8: waits under timeouts of Infinity and past 2^31 ms',
    async (open) => {
      const { source, reader } = await open();
      for (const timeout of [Infinity, 2 ** 31 + 1]) {
        const read = reader.read({ timeout });
        await delay(5);
        expect(await isPending(read)).toBe(true);
        source.push('a');
        expect(textOf(await read)).toBe('a');
      }
    },
  ],
} satisfies Record<string, Check<OpenLive>>;

function closedAfterTest(reader: Reader): Reader {
  onTestFinished(() => reader.close());
  return reader;
}

/** Holds a Reader over bytes that are all there from the start to the contract. */
export function finishedReaderConformance(
  name: string,
  subject: { open: OpenFinished; departures?: Departures<typeof finishedChecks> },
): void {
  const open: OpenFinished = async (chunks) => closedAfterTest(await subject.open(chunks));
  defineSuite(`${name} keeps the Reader contract`, finishedChecks, open, subject.departures);
}

/**
 * Holds a Reader to every rule of the contract. `over` makes the stream, socket or ring that
 * carries the scripted bytes, by default the script itself. `wrap` makes the Reader of that.
 */
export function readerConformance<Stream = ScriptedSource>(
  name: string,
  subject: {
    over?: (source: ScriptedSource) => Promise<Stream> | Stream;
    wrap: (stream: Stream) => Reader;
    departures?: Departures<typeof finishedChecks & typeof liveChecks>;
  },
): void {
  const open: OpenLive = async () => {
    const source = new ScriptedSource();
    const stream = subject.over ? await subject.over(source) : (source as Stream);
    const wrapAgain = (): Reader => closedAfterTest(subject.wrap(stream));
    return { source, reader: wrapAgain(), wrapAgain };
  };
  const openFinished: OpenFinished = async (chunks) => {
    const { source, reader } = await open();
    source.push(...chunks).end();
    return reader;
  };
  const checks: Record<string, Check<OpenLive>> = { ...liveChecks };
  for (const [key, [title, run]] of Object.entries(finishedChecks)) {
    checks[key] = [title, () => run(openFinished)];
  }
  defineSuite(`${name} keeps the Reader contract`, checks, open, subject.departures);
}
