import { copy, type IoError, teeWriter } from '@x/ctxio';
import {
  digestOf,
  isPending,
  rejectionOf,
  ScriptedSink,
  ScriptedSource,
  seededBytes,
  textOf,
  turns,
  utf8,
  writerConformance,
} from '@x/testing';
import { describe, expect, it } from 'vitest';
import { holdsOn } from './streams.ts';

writerConformance('teeWriter', {
  inMemory: true,
  open: (sink) => teeWriter([new WritableStream(), sink.asNodeStream()]),
});

const failure = new Error('the disk is full');

function open() {
  const scripts = [new ScriptedSink(), new ScriptedSink()] as const;
  const sinks = [scripts[0].asNodeStream(), scripts[1].asWebStream()] as const;
  return { scripts, sinks, writer: teeWriter(sinks) };
}

describe('teeWriter', () => {
  it('gives every byte to every sink, and finishes them all', async () => {
    const { scripts, writer } = open();
    const bytes = seededBytes(300_000);
    await copy(bytes, writer);
    for (const { bytes: got, closes } of scripts) {
      expect([digestOf(got), closes]).toEqual([digestOf(bytes), 1]);
    }
  });

  it.each([0, 1])(
    'keeps the sinks level when a write stuck on sink %i is cancelled',
    async (stuck) => {
      const { scripts, writer } = open();
      const bytes = seededBytes(1_000_000);
      scripts[stuck]!.stall();
      const { bytesWritten } = (await rejectionOf(writer.write(bytes, { timeout: 10 }))) as IoError;
      expect(bytesWritten).toBeLessThanOrEqual(2 * 65_536);
      scripts[stuck]!.resume();
      await writer.close();
      for (const script of scripts) {
        expect(digestOf(script.bytes)).toBe(digestOf(bytes.subarray(0, bytesWritten)));
      }
    },
  );

  it('waits for the slowest sink', async () => {
    const { scripts, writer } = open();
    scripts[1].stall();
    const write = writer.write(utf8('a'));
    expect([await isPending(write), textOf(scripts[0].bytes)]).toEqual([true, 'a']);
    scripts[1].resume();
    await write;
  });

  it('fails with one sink though another is stuck, and then finishes none', async () => {
    const { scripts, writer } = open();
    scripts[0].stall();
    scripts[1].fail(failure);
    expect(await rejectionOf(writer.write(utf8('a')))).toBe(failure);
    scripts[0].resume();
    expect(await rejectionOf(writer.close())).toBe(failure);
    await writer.abort();
    expect([scripts[0].closes, scripts[0].aborts]).toEqual([0, 1]);
  });

  it('ends a copy whose source is silent when any sink breaks', async () => {
    const { scripts, sinks, writer } = open();
    const copying = rejectionOf(copy(new ScriptedSource(), writer));
    await turns();
    sinks[0].destroy(failure);
    expect([await copying, scripts[1].aborts]).toEqual([failure, 1]);
  });

  it('hands every sink back', async () => {
    const { sinks, writer } = open();
    await copy(['a'], writer, { preventClose: true });
    expect(sinks.flatMap(holdsOn)).toEqual([]);
  });

  it('discards its bytes with no sinks', async () => {
    expect(await copy(['abc'], teeWriter([]))).toBe(3);
  });

  it('names a bad argument', () => {
    expect(() => teeWriter(new WritableStream() as never)).toThrow(/^sinks must be an array/);
    expect(() => teeWriter([{} as never])).toThrow(/^sink must be/);
  });
});

it('lets a copy count all its bytes when it is cancelled while a sink catches up', async () => {
  const tee = teeWriter([new ScriptedSink().stall().asNodeStream()]);
  const copying = copy([new Uint8Array(65_536), new Uint8Array(65_536)], tee, { timeout: 20 });
  await expect(copying).rejects.toMatchObject({ bytesWritten: 131_072 });
});
