// Encodes messages in pooled memory, and sees that it is reused and guarded.
import { ClosedError, Pool } from '@x/pool';
import assert from 'node:assert/strict';

export async function job(): Promise<void> {
  const pool = new Pool();
  const memories = new Set<ArrayBuffer>();
  for (let i = 0; i < 1_000; i++) {
    using message = pool.acquire(1024);
    assert.equal(message.writeUint32(i).writeString('é').readUint32(), i);
    memories.add(message.view().buffer);
  }
  assert.equal(memories.size, 1);
  const lease = pool.lease(4096);
  lease.release();
  assert.throws(() => lease.bytes, ClosedError);
}
