import { ByteBuf, CompositeByteBuf, UnexpectedEndError } from '@x/bytebuf';
import { seededBytes, seededRandom } from '@x/testing';
import assert from 'node:assert/strict';
import type { MakeBuf } from './kinds.ts';
import { call, numberTypes } from './number-types.ts';

const TEXTS = ['', 'a', 'plain', 'é', '日本語', '😀!', 'long enough to go the native way, naïvely'];

/** A buffer beside the trivial model of it: a `Buffer` that is replaced at each change. */
class Run {
  bytes: Buffer;
  reader = 0;
  readerMark = 0;
  writerMark = 0;
  buf: ByteBuf;
  readonly random: () => number;

  constructor(make: MakeBuf, seed: number) {
    this.random = seededRandom(seed);
    this.bytes = this.someBytes();
    this.buf = make(this.bytes);
  }

  get readable(): number {
    return this.bytes.length - this.reader;
  }

  /** From 0 to `max`, both included. */
  upTo(max: number): number {
    return Math.floor(this.random() * (max + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.upTo(choices.length - 1)]!;
  }

  /** Mostly few, now and then past a slab's piece, and of few values so that searches hit. */
  someBytes(): Buffer {
    const length = this.upTo(this.random() < 0.03 ? 9000 : 40);
    return Buffer.from(seededBytes(length, this.upTo(1e6)).map((byte) => byte & 0x83));
  }

  someRange(): [number, number] {
    const start = this.upTo(this.bytes.length);
    return [start, start + this.upTo(this.bytes.length - start)];
  }

  append(bytes: Uint8Array): void {
    this.bytes = Buffer.concat([this.bytes, bytes]);
  }

  /** Expects `read` to consume `size` bytes and give `decode` of them, or to find too few. */
  expectRead(size: number, read: () => unknown, decode: (bytes: Buffer) => unknown): void {
    if (size > this.readable) return assert.throws(read, UnexpectedEndError);
    assert.deepEqual(read(), decode(this.bytes.subarray(this.reader, (this.reader += size))));
  }

  compacted(): void {
    this.bytes = this.bytes.subarray(this.reader);
    this.readerMark = Math.max(0, this.readerMark - this.reader);
    this.writerMark = Math.max(0, this.writerMark - this.reader);
    this.reader = 0;
  }

  /** Goes on with `next`, which has no marks. */
  switchTo(next: ByteBuf): void {
    this.buf.release();
    this.buf = next;
    this.readerMark = this.writerMark = 0;
  }
}

const plain = (bytes: Buffer) => new Uint8Array(bytes);
const isInexact = (value: unknown, { range }: { range?: unknown }) =>
  range !== undefined && typeof value === 'number' && !Number.isSafeInteger(value);

const operations: Record<string, (run: Run, buf: ByteBuf) => void> = {
  writeNumber(run, buf) {
    const type = run.pick(numberTypes);
    const value = type.pick(run.random);
    call(buf, 'write', type, value);
    run.append(type.encode(value));
  },
  readNumber(run, buf) {
    const type = run.pick(numberTypes);
    const read = () => call(buf, 'read', type);
    const next = run.bytes.subarray(run.reader);
    if (next.length >= type.size && isInexact(type.decode(next), type))
      assert.throws(read, RangeError);
    else run.expectRead(type.size, read, (bytes) => type.decode(bytes));
  },
  setAndGetNumber(run, buf) {
    const type = run.pick(numberTypes);
    const value = type.pick(run.random);
    const index = run.upTo(run.bytes.length);
    if (index + type.size > run.bytes.length) {
      assert.throws(() => call(buf, 'set', type, index, value), RangeError);
      assert.throws(() => call(buf, 'get', type, index), UnexpectedEndError);
    } else {
      call(buf, 'set', type, index, value);
      run.bytes.set(type.encode(value), index);
      assert.equal(call(buf, 'get', type, index), type.decode(type.encode(value)));
    }
  },
  writeBytes(run, buf) {
    const bytes = run.someBytes();
    if (buf instanceof CompositeByteBuf && run.random() < 0.5) buf.add(Buffer.from(bytes));
    else if (run.random() < 0.5) buf.writeBuf(ByteBuf.from(bytes));
    else buf.writeBytes(bytes);
    run.append(bytes);
  },
  writeOwnView(run, buf) {
    const [start, end] = run.someRange();
    buf.writeBytes(buf.view(start, end));
    run.append(run.bytes.subarray(start, end));
  },
  writeItself(run, buf) {
    const length = run.upTo(run.readable);
    buf.writeBuf(buf, length);
    run.append(run.bytes.subarray(run.reader, (run.reader += length)));
  },
  setOwnView(run, buf) {
    const [start, end] = run.someRange();
    const index = run.upTo(run.bytes.length - (end - start));
    buf.setBytes(index, buf.view(start, end));
    run.bytes.copyWithin(index, start, end);
  },
  writeText(run, buf) {
    const text = run.pick(TEXTS);
    const prefixed = run.random() < 0.5;
    if (prefixed) buf.writePrefixedString('uint8', text);
    else buf.writeString(text);
    if (prefixed) run.append(Uint8Array.of(Buffer.byteLength(text)));
    run.append(Buffer.from(text));
  },
  writePrefixed(run, buf) {
    const bytes = run.someBytes();
    const { length } = bytes;
    buf.writePrefixed('varint', () => buf.writeBytes(bytes));
    run.append(length < 128 ? Uint8Array.of(length) : Uint8Array.of(length | 128, length >> 7));
    run.append(bytes);
  },
  readBytes(run, buf) {
    const size = run.upTo(run.random() < 0.1 ? run.readable + 1 : 30);
    const read = run.pick([
      () => buf.readBytes(size),
      () => buf.readView(size),
      () => buf.readBuf(size).toBytes(),
      () => {
        using slice = buf.readSlice(size);
        return slice.toBytes();
      },
    ]);
    run.expectRead(size, read, plain);
  },
  readText(run, buf) {
    const size = run.upTo(40);
    const encoding = run.pick([undefined, 'utf8', 'latin1'] as const);
    run.expectRead(
      size,
      () => buf.readString(size, encoding),
      (bytes) => bytes.toString(encoding),
    );
  },
  search(run, buf) {
    const needle = run.someBytes().subarray(0, 1 + run.upTo(4));
    const from = run.upTo(run.bytes.length);
    assert.equal(buf.indexOf(needle, from), run.bytes.indexOf(needle, from));
    if (needle.length === 0) return;
    const index = run.bytes.indexOf(needle, run.reader);
    const size = index < 0 ? Infinity : index + needle.length - run.reader;
    run.expectRead(size, () => buf.readUntil(needle), plain);
  },
  moveReader(run, buf) {
    buf.readerIndex = run.reader = run.upTo(run.bytes.length);
  },
  unreadByte(run, buf) {
    assert.equal(buf.unreadByte(), run.reader > 0);
    run.reader = Math.max(0, run.reader - 1);
  },
  rewriteInPlace(run, buf) {
    const index = run.reader + run.upTo(run.readable);
    const bytes = run.someBytes().subarray(0, run.bytes.length - index);
    buf.writerIndex = index + run.upTo(run.bytes.length - index);
    buf.writerIndex = index;
    buf.writeBytes(bytes).grow(run.upTo(200));
    buf.writerIndex = run.bytes.length;
    run.bytes.set(bytes, index);
  },
  mark(run, buf) {
    buf.markReaderIndex().markWriterIndex();
    run.readerMark = run.reader;
    run.writerMark = run.bytes.length;
  },
  resetReader(run, buf) {
    if (run.readerMark > run.bytes.length) assert.throws(() => buf.resetReaderIndex(), RangeError);
    else run.reader = (buf.resetReaderIndex(), run.readerMark);
  },
  resetWriter(run, buf) {
    if (run.writerMark < run.reader) assert.throws(() => buf.resetWriterIndex(), RangeError);
    else if (run.writerMark <= run.bytes.length) {
      buf.resetWriterIndex();
      run.bytes = run.bytes.subarray(0, run.writerMark);
    }
  },
  truncate(run, buf) {
    const length = run.upTo(run.readable);
    buf.truncate(length);
    run.bytes = run.bytes.subarray(0, run.reader + length);
  },
  compact(run, buf) {
    buf.compact();
    run.compacted();
  },
  ensureCapacity(run, buf) {
    const length = run.upTo(300);
    const compacts = length > buf.writableBytes && length <= buf.writableBytes + run.reader;
    assert.ok(buf.ensureCapacity(length).writableBytes >= length);
    if (compacts) run.compacted();
  },
  startOver(run, buf) {
    const choice = run.upTo(12);
    if (choice === 0) {
      buf.clear();
      run.reader = run.bytes.length;
      run.compacted();
      run.readerMark = run.writerMark = 0;
    } else if (choice === 1) {
      run.switchTo(buf.duplicate());
    } else if (choice === 2 && buf instanceof CompositeByteBuf) {
      buf.flatten();
    }
  },
};

/** Runs `steps` random operations, and throws as soon as the buffer and the model differ. */
export function runAgainstModel(make: MakeBuf, seed: number, steps: number): void {
  const run = new Run(make, seed);
  for (let step = 0; step < steps; step++) {
    const [name, operate] = run.pick(Object.entries(operations));
    try {
      operate(run, run.buf);
      const { buf } = run;
      assert.deepEqual(
        [buf.readerIndex, buf.writerIndex, buf.readableBytes],
        [run.reader, run.bytes.length, run.readable],
      );
      assert.ok(buf.capacity >= buf.writerIndex);
      assert.ok(run.bytes.equals(buf.toBytes(0)), 'The bytes differ');
      assert.ok(buf.equals(run.bytes.subarray(run.reader)));
    } catch (cause) {
      throw new Error(`Seed ${seed}, step ${step}: ${name}`, { cause });
    }
  }
  run.buf.release();
}
