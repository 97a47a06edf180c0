import { BufferedWriter, ByteBuf, LimitError, unsentBytes } from '@x/bytebuf';
import {
  isPending,
  rejectionOf,
  ScriptedSink,
  socketPair,
  temporaryFolder,
  turns,
  until,
  utf8,
} from '@x/testing';
import { SonicBoom } from '@x/testing/sonic-boom';
import fc from 'fast-check';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';

const FULL = 65_536;

describe('a sink that takes each write as a unit', () => {
  it('gets messages that fit whole, and others cut between characters', async () => {
    const message = fc.record({
      call: fc.constantFrom('write', 'writeFrame', 'writeMessage'),
      size: fc.constantFrom(3, 300, 9000, 16_384, 40_000, FULL - 4, FULL - 1, FULL, 150_000),
      character: fc.constantFrom('é', '€', '😀'),
    });
    const property = fc.asyncProperty(fc.array(message, { maxLength: 12 }), async (messages) => {
      const sink = new ScriptedSink();
      const out = new BufferedWriter(sink.asWebStream());
      const whole: [start: number, end: number][] = [];
      const texts: [start: number, end: number][] = [];
      let end = 0;
      for (const { call, size, character } of messages) {
        const width = utf8(character).length;
        const text = utf8('a'.repeat(size % width) + character.repeat(size / width));
        await (call === 'writeMessage'
          ? out[call]((buf) => buf.writeBytes(text))
          : out[call](text));
        const start = end;
        end += size + (call === 'writeFrame' ? 4 : 0);
        if (end - start <= FULL) whole.push([start, end]);
        else texts.push([end - size, end]);
      }
      await out.close();
      const { bytes } = sink;
      expect(bytes.length).toBe(end);
      let cut = 0;
      for (const { length } of sink.chunks) {
        cut += length;
        const holdsCut = ([from, to]: [number, number]) => from < cut && cut < to;
        expect(length).toBeLessThanOrEqual(FULL);
        expect(whole.filter(holdsCut)).toEqual([]);
        expect(texts.some(holdsCut) && (bytes[cut]! & 0xc0) === 0x80).toBe(false);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('such as SonicBoom stores short lines undamaged', async () => {
    const dest = join(await temporaryFolder(), 'log');
    const out = new BufferedWriter(new SonicBoom({ dest }));
    const lines = Array.from({ length: 3000 }, (_, index) => `${index} ${'€'.repeat(32)}\n`);
    for (const line of lines) await out.writeMessage((buf) => buf.writeString(line));
    await out.close();
    expect((await readFile(dest, 'utf8')) === lines.join('')).toBe(true);
  });
});

describe('a flush of a BufferedWriter over another', () => {
  it('waits until the sink has the bytes', async () => {
    const sink = new ScriptedSink().stall();
    const out = new BufferedWriter(new BufferedWriter(new BufferedWriter(sink.asNodeStream())));
    await out.write(utf8('a'));
    const flushing = out.flush();
    expect(await isPending(flushing)).toBe(true);
    sink.resume();
    await flushing;
    expect(sink.bytes).toEqual(utf8('a'));
  });

  it("reports the sink's failure", async () => {
    const failure = new Error('disk full');
    const sink = new ScriptedSink().fail(failure);
    const out = new BufferedWriter(new BufferedWriter(sink.asNodeStream()));
    await out.write(utf8('a'));
    expect(await rejectionOf(out.flush())).toBe(failure);
  });
});

it('keeps next to nothing once it is idle', async () => {
  const liveBuffers = () => (gc!(), gc!(), process.memoryUsage().arrayBuffers);
  const pairs = await Promise.all(Array.from({ length: 40 }, () => socketPair()));
  let received = 0;
  for (const [, peer] of pairs) peer.on('data', ({ length }) => (received += length));
  const before = liveBuffers();
  const writers = pairs.map(([socket]) => new BufferedWriter(socket));
  for (const out of writers) {
    for (let i = 0; i < 5; i++) await out.writeMessage((buf) => buf.writeZeros(15_000));
  }
  await until(() => received === 75_000 * writers.length);
  await turns(3);
  expect((liveBuffers() - before) / writers.length).toBeLessThan(4096);
});

describe('unsentBytes', () => {
  it.each([
    ['one writer', (sink) => new BufferedWriter(sink)],
    ['one over another', (sink) => new BufferedWriter(new BufferedWriter(sink))],
  ])('counts what %s had taken and the sink was not given', async (_, open) => {
    const sink = new ScriptedSink().stall();
    const out = open(sink.asNodeStream());
    await out.writeFrame(new Uint8Array(300_000 - 4));
    await turns(2);
    const failure = Object.freeze(new Error('reset'));
    sink.fail(failure);
    for (let calls = 0; calls < 2; calls++) {
      expect(await rejectionOf(out.close())).toBe(failure);
      expect(unsentBytes(failure)).toBe(300_000 - FULL);
    }
  });

  it('counts what was gathered when the stream broke', async () => {
    const stream = new ScriptedSink().asNodeStream();
    const out = new BufferedWriter(stream);
    await out.write(utf8('abc'));
    stream.destroy(new Error('reset'));
    expect(unsentBytes(await rejectionOf(out.flush()))).toBe(3);
  });

  it('leaves out what a sink took before it met its limit', async () => {
    const out = new BufferedWriter(new ByteBuf({ maxCapacity: 2 }));
    await out.write(utf8('abcde'));
    const error = await rejectionOf(out.flush());
    expect([error instanceof LimitError, unsentBytes(error)]).toEqual([true, 3]);
  });

  it('is 0 if nothing was dropped, and unknown for a failure that is no object', () => {
    expect([unsentBytes(new Error('other')), unsentBytes('reset')]).toEqual([0, undefined]);
  });
});

it('keeps the bytes of writers apart as they pass memory on from turn to turn', async () => {
  const wires = [new ByteBuf(), new ByteBuf(), new ByteBuf()];
  const writers = wires.map((wire) => new BufferedWriter(wire));
  for (let turn = 0; turn < 4; turn++, await turns()) {
    for (let piece = 0; piece < 10; piece++) {
      for (const [index, out] of writers.entries()) await out.write(Buffer.alloc(500, index + 1));
    }
  }
  await Promise.all(writers.map((out) => out.close()));
  expect(wires.map((wire) => [wire.readableBytes, ...new Set(wire.view())])).toEqual([
    [20_000, 1],
    [20_000, 2],
    [20_000, 3],
  ]);
});
