import { RingBuffer, TimeoutError } from '@x/bytebuf';
import { PeekReader, SharedSource } from '@x/peek';
import { loopUntilAborted, utf8 } from '@x/testing';
import { expect, it } from 'vitest';

it.each(
  Object.entries({
    PeekReader: (bytes) => new PeekReader(bytes),
    ForwardReader: (bytes) => new SharedSource(bytes).reader(),
    ReverseReader: (bytes) => new SharedSource(bytes).reverseReader(),
    RingReader: (bytes) => {
      const ring = new RingBuffer();
      ring.writer.tryWrite(bytes);
      return ring.reader;
    },
  }),
)("lets a signal's timer stop a loop of plain reads of a %s", async (_, open) => {
  const reader = open(new Uint8Array(4000));
  const loop = loopUntilAborted((options) => reader.read({ ...options, max: 1 }));
  await expect(loop).rejects.toThrow(TimeoutError);
});

it("lets a signal's timer stop a loop of writes to a ring", async () => {
  const { writer } = new RingBuffer();
  const loop = loopUntilAborted((options) => writer.write(utf8('a'), options));
  await expect(loop).rejects.toThrow(TimeoutError);
});
