import {
  ClosedError,
  type Reader,
  type Sink,
  type Source,
  UnexpectedEndError,
  type Writer,
} from '@x/core';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { collect, utf8 } from '../bytes.ts';
import { rejectionOf } from '../waiting.ts';

/** A row of the table of sources or of sinks. The tables are not typed. */
// oxlint-disable-next-line typescript/no-explicit-any
type Kind = Record<string, any>;

/** The `defer` of a kind of stream, within a test. */
export function afterTest(cleanUp: () => unknown): void {
  onTestFinished(async () => void (await cleanUp()));
}

const ignore = (): void => {};
const discarding = (): Writable => new Writable({ write: (_chunk, _encoding, done) => done() });

/** A failure that is still to be emitted, and one that has been. */
const failures = [
  ['has just failed', 0],
  ['failed earlier', 20],
] as const;

/** Holds the Reader of a kind of source to the contract, where that is over before it is wrapped. */
export function spentSourceConformance(kind: Kind, wrap: (source: Source) => Reader): void {
  describe(`${kind.name}, already over, keeps the Reader contract`, () => {
    it('2: gives no byte once it has ended', async () => {
      const source = await kind.over(Readable.from([Buffer.from('abc')]), afterTest);
      await pipeline(source, discarding());
      await using reader = wrap(source);
      if (kind.forgetsEnd) await expect(reader.read()).rejects.toThrow(UnexpectedEndError);
      else expect([await reader.read(), await reader.read()]).toEqual([null, null]);
    });

    it.runIf(!kind.forgetsFailure).each(failures)(
      '2: gives no clean end if it %s',
      async (_, age) => {
        const failure = new Error('the disk is on fire');
        const input = new PassThrough();
        if (kind.needsAll) input.end(Buffer.alloc(200_000));
        const source = await kind.over(input, afterTest);
        if (!kind.web) source.on('error', ignore);
        if (kind.forgetsEnd) source.resume();
        (kind.web || kind.forgetsEnd ? input : source).destroy(failure);
        if (age > 0) await delay(age);
        await using reader = wrap(source);
        const error = await rejectionOf(collect(reader));
        if (kind.forgetsErrors && age > 0) expect(error).toBeInstanceOf(UnexpectedEndError);
        else if (kind.carriesErrors || !kind.web) expect(error).toBe(failure);
        expect(await rejectionOf(reader.read())).toBe(error);
      },
    );
  });
}

/** The same for the Writer of a kind of sink. */
export function spentSinkConformance(kind: Kind, wrap: (sink: Sink) => Writer): void {
  describe(`${kind.name}, already over, keeps the Writer contract`, () => {
    it('5: refuses a write once it has finished, and closes', async () => {
      const sink = await kind.into(discarding(), afterTest);
      const bytes = Buffer.from('abc'.repeat(1_000));
      if (kind.web) await sink.close();
      else await pipeline(Readable.from([kind.encode ? await kind.encode(bytes) : bytes]), sink);
      const writer = wrap(sink);
      await expect(writer.write(utf8('a'))).rejects.toThrow(kind.web ? TypeError : ClosedError);
      if (!kind.web) await writer.close();
    });

    it.runIf(!kind.forgetsFailure).each(failures)(
      '4: takes no write for done if it %s',
      async (_, age) => {
        const failure = new Error('the disk is full');
        const sink = await kind.into(discarding().on('error', ignore), afterTest);
        if (kind.web) await sink.abort(failure);
        else sink.on('error', ignore).destroy(failure);
        if (age > 0) await delay(age);
        const writer = wrap(sink);
        const error = await rejectionOf(writer.write(utf8('a')));
        if (kind.forgetsErrors && age > 0) expect(error).toBeInstanceOf(ClosedError);
        else expect(error).toBe(failure);
        await expect(writer.close()).rejects.toThrow();
      },
    );
  });
}
