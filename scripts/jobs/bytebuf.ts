// Encodes records, passes them through a small ring, and decodes them from the pieces.
import { ByteBuf, CompositeByteBuf, RingBuffer, UnexpectedEndError } from '@x/bytebuf';
import assert from 'node:assert/strict';

export async function job(): Promise<void> {
  const records = new ByteBuf();
  for (let i = 0; i < 1_000; i++)
    records
      .writeVarUint(i)
      .writeFloat64(i / 2)
      .writeString('é');
  const ring = new RingBuffer(101);
  const writing = ring.writer.write(records.view()).then(() => ring.writer.close());
  const pieces = new CompositeByteBuf([]);
  for await (const piece of ring.reader) pieces.add(piece);
  await writing;
  for (let i = 0; i < 1_000; i++) {
    const record = [pieces.readVarUint(), pieces.readFloat64(), pieces.readString(2)];
    assert.deepEqual(record, [i, i / 2, 'é']);
  }
  assert.throws(() => pieces.readUint8(), UnexpectedEndError);

  // The adapters of core know a ByteBuf by a symbol, which no type shows.
  const [filled, drained] = [new ByteBuf(), new ByteBuf()];
  await filled.fillFrom(new Response('filled'));
  await filled.drainTo(drained);
  for await (const chunk of drained) filled.writeBytes(chunk);
  assert.equal(filled.readString(6), 'filled');
}
