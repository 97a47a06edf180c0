import { ByteBuf, CompositeByteBuf } from '@x/bytebuf';
import { Pool } from '@x/pool';
import { seededBytes, seededRandom } from '@x/testing';
import { expect, it } from 'vitest';

/** A buffer and the readable bytes that it should have. */
interface Member {
  readonly buf: ByteBuf;
  bytes: Buffer;
}

/** Works on a family of buffers that share memory, in every way that overwrites no byte. */
function runFamily(pool: Pool, seed: number): void {
  const random = seededRandom(seed);
  const upTo = (max: number) => Math.floor(random() * (max + 1));
  const family: Member[] = [];
  const anyMember = () => family[upTo(family.length - 1)]!;
  const join = (buf: ByteBuf, bytes: Buffer = Buffer.alloc(0)) => family.push({ buf, bytes });
  const append = (member: Member, bytes: Uint8Array) =>
    (member.bytes = Buffer.concat([member.bytes, bytes]));
  const consume = (member: Member, length = upTo(member.bytes.length)) => {
    const head = member.bytes.subarray(0, length);
    member.bytes = member.bytes.subarray(length);
    return head;
  };

  const operations: ((member: Member) => unknown)[] = [
    () => join(random() < 0.7 ? pool.acquire(upTo(100)) : new ByteBuf(upTo(100))),
    (member) => {
      const bytes = seededBytes(upTo(random() < 0.05 ? 6000 : 60), upTo(1e6));
      member.buf.writeBytes(bytes);
      append(member, bytes);
    },
    (member) => {
      const length = member.buf.writableBytes;
      member.buf.writerIndex += length;
      append(member, new Uint8Array(length));
    },
    (member) => member.buf.skip(consume(member).length),
    (member) => {
      member.buf.skip(consume(member, member.bytes.length).length);
      member.buf.compact();
    },
    (member) => {
      const head = consume(member);
      join(member.buf.readSlice(head.length), head);
    },
    (member) => {
      const source = anyMember();
      const head = consume(source);
      member.buf.writeBuf(source.buf, head.length);
      append(member, head);
    },
    ({ buf, bytes }) => join(buf.duplicate(), bytes),
    ({ buf, bytes }) => {
      const other = anyMember();
      join(new CompositeByteBuf([buf, other.buf]), Buffer.concat([bytes, other.bytes]));
    },
    ({ buf }) => buf.compact(),
    ({ buf }) => buf.ensureCapacity(upTo(200)),
    ({ buf }) => buf instanceof CompositeByteBuf && buf.flatten(),
  ];

  join(pool.acquire(0));
  for (let step = 0; step < 150; step++) {
    operations[upTo(operations.length - 1)]!(anyMember());
    if (family.length > 5) family.splice(upTo(5), 1)[0]!.buf.release();
    if (family.some(({ buf, bytes }) => !bytes.equals(buf.toBytes()))) {
      throw new Error(`Seed ${seed}, step ${step}: the bytes differ`);
    }
  }
  for (const { buf } of family) buf.release();
}

it("never lets a buffer, slice or composite show or change another's bytes", () => {
  const pool = new Pool({ debug: true });
  for (let seed = 1; seed <= 300; seed++) runFamily(pool, seed);
  expect([pool.stats().inUseBytes, pool.leaks()]).toEqual([0, []]);
});
