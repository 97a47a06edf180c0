import { BufferedWriter, ByteBuf, RingBuffer, TimeoutError } from '@x/bytebuf';
import { loopUntilAborted } from '@x/testing';
import { describe, expect, it, onTestFinished } from 'vitest';

const BYTE = Uint8Array.of(1);
const done = async () => {};

describe.each([
  ['at once', () => new ByteBuf()],
  ['in a microtask', () => ({ write: done, close: done, abort: done })],
])('over a sink that answers %s', (_, sink) => {
  const large = new Uint8Array(70_000);
  const calls = {
    write: (out, options) => out.write(BYTE, options),
    'a large write': (out, options) => out.write(large, options),
    writeFrame: (out, options) => out.writeFrame(BYTE, options),
    writeMessage: (out, options) => out.writeMessage((buf) => buf.writeUint8(1), options),
    flush: (out, options) => out.flush(options),
  };

  it.each(Object.entries(calls))("a signal's timer stops a loop of %s", async (_name, call) => {
    const out = new BufferedWriter(sink());
    await expect(loopUntilAborted((options) => call(out, options))).rejects.toThrow(TimeoutError);
  });

  it('timers run in a loop of writes that have no signal', async () => {
    const out = new BufferedWriter(sink());
    const payload = new Uint8Array(5000);
    const loop = loopUntilAborted(async ({ signal }) => {
      signal.throwIfAborted();
      await out.writeFrame(payload);
    });
    await expect(loop).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

it('a loop that is stopped has sent the frames that it awaited, and no other', async () => {
  const wire = new ByteBuf();
  const out = new BufferedWriter(wire, { lengthPrefix: 'uint8' });
  let frames = 0;
  const loop = loopUntilAborted((options) => out.writeFrame(BYTE, options).then(() => frames++));
  await expect(loop).rejects.toMatchObject({ bytesWritten: 0 });
  await out.close();
  expect(wire.readableBytes).toBe(2 * frames);
});

it.each(
  Object.entries({
    'ByteBuf.fillFrom': (_, options) => new ByteBuf().fillFrom(BYTE, options),
    'ByteBuf.drainTo': (_, options) => ByteBuf.wrap(BYTE).drainTo(new ByteBuf(), options),
    "a ring's peek": ({ reader }, options) => reader.peek(1, options),
    "a ring's reserve": ({ writer }, options) => writer.reserve(1, options),
    "a ring's fillFrom": ({ writer }, options) => writer.fillFrom(BYTE, options),
  }),
)("a signal's timer stops a loop of %s", async (_, call) => {
  const ring = new RingBuffer();
  onTestFinished(() => ring.reader.close());
  ring.writer.tryWrite(new Uint8Array(4000));
  await expect(loopUntilAborted((options) => call(ring, options))).rejects.toThrow(TimeoutError);
});
