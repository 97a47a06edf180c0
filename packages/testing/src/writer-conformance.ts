import { AbortError, ClosedError, type IoError, TimeoutError, type Writer } from '@x/core';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { chunkings, floodOf, seededBytes, utf8 } from './bytes.ts';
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
import { ScriptedSink } from './scripted-sink.ts';
import { isPending, rejectionOf, until } from './waiting.ts';

interface Open {
  (): Promise<{ sink: ScriptedSink; writer: Writer }>;
  /** More bytes than all the buffers on the way take. */
  tooMuch(): Uint8Array;
}

async function expectDelivered(
  { sink, writer }: Awaited<ReturnType<Open>>,
  chunks: Uint8Array[],
): Promise<void> {
  sink.resume();
  await writer.close();
  await until(() => sink.closes > 0);
  const [got, wanted] = [Buffer.concat(sink.chunks), Buffer.concat(chunks)];
  expect([got.length, got.equals(wanted)]).toEqual([wanted.length, true]);
}

const checks = {
  delivers: [
    '4: delivers every byte, in any chunking, though the caller reuses its arrays',
    async (open) => {
      for (const [name, chunk] of Object.entries(chunkings)) {
        const subject = await open();
        const bytes = seededBytes(name === 'one byte' ? 300 : 300_000);
        for (const piece of chunk(bytes)) {
          await subject.writer.write(piece);
          piece.fill(0);
        }
        await expectDelivered(subject, [bytes]);
      }
    },
  ],
  order: [
    '4: serves overlapping writes, and a close behind them, in order',
    async (open) => {
      const subject = await open();
      const chunks = chunkings.random(seededBytes(400_000));
      const writes = chunks.map((chunk) => subject.writer.write(chunk));
      await expectDelivered(subject, chunks);
      await Promise.all(writes);
    },
  ],
  cancel: [
    '4: rejects a cancelled write while the sink is stuck, with an exact count, and goes on',
    async (open) => {
      const subject = await open();
      subject.sink.stall();
      const errors = await expectCancellable((options) =>
        subject.writer.write(open.tooMuch(), options),
      );
      const given = errors.map((error) => (error as IoError).bytesWritten);
      expect(given[1]).toBe(0);
      subject.sink.resume();
      await subject.writer.write(utf8('end'));
      const prefixes = given.map((count) => open.tooMuch().subarray(0, count));
      await expectDelivered(subject, [...prefixes, utf8('end')]);
    },
  ],
  randomCancel: [
    '4: counts exactly, and keeps no array, when writes are aborted at random moments',
    async (open) => {
      // Loaded here, as most test files import this one without running it.
      const fc = await import('fast-check');
      const moment = fc.integer({ min: 0, max: 10 });
      const size = fc.constantFrom(0, 1, 100, 20_000, 70_000, 200_000);
      const step = fc.record({ size, abortAt: moment, resumeAt: fc.option(moment, { freq: 3 }) });
      const property = fc.asyncProperty(fc.array(step, { maxLength: 8 }), async (steps) => {
        const subject = await open();
        const given: Uint8Array[] = [];
        for (const [seed, { size, abortAt, resumeAt }] of steps.entries()) {
          const bytes = seededBytes(size, seed);
          const controller = new AbortController();
          subject.sink.stall();
          const events = [atMoment(abortAt, () => controller.abort())];
          if (resumeAt !== null) events.push(atMoment(resumeAt, () => subject.sink.resume()));
          let count: number | undefined = size;
          try {
            await subject.writer.write(bytes, { signal: controller.signal });
          } catch (error) {
            expect(error).toBeInstanceOf(AbortError);
            count = (error as IoError).bytesWritten;
          }
          expect(count).toBeTypeOf('number');
          given.push(bytes.slice(0, count));
          bytes.fill(0);
          await Promise.all(events);
        }
        await expectDelivered(subject, given);
      });
      await fc.assert(property, { seed: 1, numRuns: 25 });
    },
  ],
  sinkError: [
    "4: passes the sink's own error on unchanged",
    async (open) => {
      const { sink, writer } = await open();
      const failure = new TimeoutError('the disk is asleep');
      sink.fail(failure);
      expect(await rejectionOf(writer.write(open.tooMuch()))).toBe(failure);
      expect(await rejectionOf(writer.close())).toBe(failure);
      expect(failure.bytesWritten).toBeUndefined();
    },
  ],
  repeatedClose: [
    '5: finishes the sink once however often it is closed, and then refuses writes',
    async (open) => {
      const subject = await open();
      const { sink, writer } = subject;
      await writer.write(utf8('a'));
      await Promise.all([writer.close(), writer.close()]);
      await expect(writer.write(utf8('b'))).rejects.toThrow(ClosedError);
      await expectDelivered(subject, [utf8('a')]);
      await writer.abort();
      expect([sink.closes, sink.aborts]).toEqual([1, 0]);
    },
  ],
  cancelledClose: [
    '5: can be closed again after a close that was cancelled',
    async (open) => {
      const subject = await open();
      subject.sink.stall();
      const write = subject.writer.write(open.tooMuch());
      await expect(subject.writer.close({ timeout: 2 })).rejects.toThrow(TimeoutError);
      await expectDelivered(subject, [open.tooMuch()]);
      await write;
    },
  ],
  abortWakes: [
    '5: wakes waiting calls when it is aborted, and says why',
    async (open) => {
      const { sink, writer } = await open();
      const reason = new Error('giving up');
      sink.stall();
      const calls = [writer.write(open.tooMuch()), writer.write(utf8('a'))].map(rejectionOf);
      await delay(2);
      await Promise.all([writer.abort(reason), writer.abort()]);
      for (const error of await Promise.all([...calls, rejectionOf(writer.write(utf8('b')))])) {
        expect(error).toBeInstanceOf(ClosedError);
        expect((error as Error).cause).toBe(reason);
      }
    },
  ],
  abortsSink: [
    '5: tears the sink down once when it is aborted, without finishing it',
    async (open) => {
      const { sink, writer } = await open();
      await writer.write(utf8('a'));
      await Promise.all([writer.abort(), writer.abort()]);
      await until(() => sink.aborts > 0);
      expect([sink.closes, sink.aborts]).toEqual([0, 1]);
    },
  ],
  leaks: [
    '6: leaves no timer or abort listener behind',
    async (open) => {
      const timersSet = trackTimers();
      const { sink, writer } = await open();
      const { signal } = new AbortController();
      await writer.write(utf8('a'), { signal, timeout: 60_000 });
      sink.stall();
      await rejectionOf(writer.write(open.tooMuch(), { signal, timeout: 1 }));
      expect(abortListeners(signal)).toBe(0);
      const write = writer.write(open.tooMuch(), { signal, timeout: 60_000 });
      await Promise.all([rejectionOf(write), writer.abort()]);
      expect(abortListeners(signal)).toBe(0);
      await until(() => timersSet() === 0, 300);
    },
  ],
  backPressure: [
    '7, 8: waits for a stuck sink, under timeouts of Infinity and past 2^31 ms too',
    async (open) => {
      const { sink, writer } = await open();
      sink.stall();
      const writes = [Infinity, 2 ** 31 + 1].map((timeout) =>
        writer.write(open.tooMuch(), { timeout }),
      );
      await delay(30);
      expect(await Promise.all(writes.map(isPending))).toEqual([true, true]);
    },
  ],
  arguments: [
    '8: names a bad argument, and writes nothing of that call',
    async (open) => {
      const subject = await open();
      const { writer } = subject;
      await expectChecksWaitOptions((options) => writer.write(utf8('x'), options));
      await expectChecksWaitOptions((options) => writer.close(options));
      await expectRefused(writer.write('x' as never), TypeError, 'bytes');
      await writer.write(utf8('a'));
      await expectDelivered(subject, [utf8('a')]);
    },
  ],
} satisfies Record<string, Check<Open>>;

/** Holds a Writer to every rule of the contract. `open` makes one whose bytes end up in `sink`. */
export function writerConformance(
  name: string,
  subject: {
    open: (sink: ScriptedSink) => Promise<Writer> | Writer;
    departures?: Departures<typeof checks>;
    /** No socket or pipe is on the way, so fewer bytes fill it. */
    inMemory?: boolean;
  },
): void {
  const open = async (): ReturnType<Open> => {
    const sink = new ScriptedSink();
    const writer = await subject.open(sink);
    onTestFinished(() => writer.abort());
    return { sink, writer };
  };
  open.tooMuch = () => floodOf(subject);
  defineSuite(`${name} keeps the Writer contract`, checks, open, subject.departures);
}
