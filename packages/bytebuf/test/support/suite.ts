import { ByteBuf, ClosedError, LimitError, UnexpectedEndError } from '@x/bytebuf';
import { seededRandom, utf8 } from '@x/testing';
import { describe, expect, it } from 'vitest';
import { hex, type MakeBuf, stateOf, thrownBy } from './kinds.ts';
import { runAgainstModel } from './model.ts';
import { call, numberTypes } from './number-types.ts';

type Use = (buf: ByteBuf) => unknown;

const NOTHING = new Uint8Array(0);

const writes: Use[] = [
  ...numberTypes.map(
    (type): Use =>
      (buf) =>
        call(buf, 'write', type, type.range?.[1] ?? 1),
  ),
  (buf) => buf.writeVarUint(1),
  (buf) => buf.writeVarInt(-1),
  (buf) => buf.writeBigVarUint(2n ** 60n),
  (buf) => buf.writeBigVarInt(-1n),
  (buf) => buf.writeBytes(hex('01')),
  (buf) => buf.writeBuf(ByteBuf.from('a')),
  (buf) => buf.writeZeros(1),
  (buf) => buf.writeString('a'),
  (buf) => buf.writeString('é', 'latin1'),
  (buf) => buf.writeCString(''),
  (buf) => buf.writePrefixedString('uint8', ''),
  (buf) => buf.writePrefixed('uint8', () => {}),
  (buf) => buf.writeCodePoint(0x20ac),
  (buf) => buf.grow(1),
  (buf) => buf.ensureCapacity(1),
  (buf) => (buf.writerIndex += 1),
];

const reads: Use[] = [
  ...numberTypes.map(
    (type): Use =>
      (buf) =>
        call(buf, 'read', type),
  ),
  ...numberTypes.map(
    (type): Use =>
      (buf) =>
        call(buf, 'get', type, buf.writerIndex),
  ),
  (buf) => buf.readVarUint(),
  (buf) => buf.readVarInt(),
  (buf) => buf.readBigVarUint(),
  (buf) => buf.readBigVarInt(),
  (buf) => buf.skip(1),
  (buf) => buf.readBytes(1),
  (buf) => buf.readView(1),
  (buf) => buf.readSlice(1),
  (buf) => buf.readBuf(1),
  (buf) => buf.readUntil(0),
  (buf) => buf.readString(1),
  (buf) => buf.readCString(),
  (buf) => buf.readPrefixedString('uint16'),
  (buf) => buf.readPrefixedSlice('varint'),
  (buf) => buf.readCodePoint(),
  (buf) => buf.getString(buf.writerIndex, 1),
  (buf) => buf.view(0, buf.writerIndex + 1),
  (buf) => buf.toBytes(0, buf.writerIndex + 1),
  (buf) => buf.slice(0, buf.writerIndex + 1),
  (buf) => new ByteBuf().writeBuf(buf, 1),
];

/** Uses that an open buffer allows even when it is empty. */
const harmless: Use[] = [
  (buf) => buf.readBytes(0),
  (buf) => buf.readView(0),
  (buf) => buf.readString(0),
  (buf) => buf.readUpTo(1),
  (buf) => buf.readInto(new Uint8Array(1)),
  (buf) => buf.skip(0),
  (buf) => buf.writeBytes(NOTHING),
  (buf) => buf.writeString(''),
  (buf) => buf.setBytes(0, NOTHING),
  (buf) => buf.grow(0),
  (buf) => buf.view(),
  (buf) => buf.toBytes(),
  (buf) => buf.toString(),
  (buf) => buf.hexDump(),
  (buf) => buf.indexOf(0),
  (buf) => buf.equals(NOTHING),
  (buf) => new ByteBuf().equals(buf),
  (buf) => buf.slice().release(),
  (buf) => buf.duplicate().release(),
  (buf) => buf.clone(),
  (buf) => buf.clear(),
  (buf) => buf.compact(),
  (buf) => buf.truncate(0),
  (buf) => buf.markReaderIndex(),
  (buf) => buf.resetReaderIndex(),
  (buf) => buf.markWriterIndex(),
  (buf) => buf.resetWriterIndex(),
  (buf) => buf.unreadByte(),
  (buf) => buf.unreadCodePoint(),
  (buf) => buf.retain(),
  (buf) => buf.release(),
];

/** What every kind of buffer must do alike. */
export function byteBufSuite(kind: string, make: MakeBuf): void {
  describe(`a ${kind} buffer`, () => {
    it('agrees with a trivial model over random operations', () => {
      for (let seed = 1; seed <= 40; seed++)
        expect(() => runAgainstModel(make, seed, 200)).not.toThrow();
    });

    it('reads and writes every number as Buffer and DataView do, extremes included', () => {
      const random = seededRandom(7);
      for (const type of numberTypes) {
        const extremes = type.range ?? [-0, Infinity, -Infinity, NaN, 2 ** -149];
        // Enough of them that a DataView is worth making, and few enough at the end that it is not.
        for (const count of [0, 80]) {
          const values = [...extremes, ...Array.from({ length: count }, () => type.pick(random))];
          const encoded = values.map((value) => type.encode(value));
          const expected = encoded.map((bytes) => type.decode(bytes));
          const written = make(NOTHING);
          for (const value of values) call(written, 'write', type, value);
          expect(written.equals(Buffer.concat(encoded)), type.name).toBe(true);

          const buf = make(Buffer.concat(encoded));
          expect(values.map((_, i) => call(buf, 'get', type, i * type.size))).toEqual(expected);
          expect(values.map(() => call(buf, 'read', type))).toEqual(expected);
        }
      }
    });

    it('refuses a value that does not fit its type, and changes nothing', () => {
      const buf = make(utf8('12345678'));
      const before = stateOf(buf);
      for (const type of numberTypes) {
        const [min, max] = type.range ?? [];
        let misfits: (number | bigint)[] = type.size === 4 ? [1e39, -1e39] : [];
        if (typeof min === 'bigint') misfits = [min - 1n, BigInt(max!) + 1n];
        if (typeof min === 'number') misfits = [min - 1, Number(max) + 1, 1.5, NaN, Infinity];
        const wrong = ['1', undefined, null, typeof min === 'bigint' ? 1 : 1n] as never[];
        for (const [values, error] of [
          [misfits, RangeError],
          [wrong, TypeError],
        ] as const) {
          for (const value of values) {
            expect(() => call(buf, 'write', type, value), type.name).toThrow(error);
            expect(() => call(buf, 'set', type, 0, value), type.name).toThrow(/^value must be/);
          }
        }
      }
      expect(stateOf(buf)).toEqual(before);
    });

    it('refuses any read past the end, and moves no index', () => {
      const buf = make(utf8('abc'));
      expect(thrownBy(() => buf.readUint32())).toMatchObject({ expected: 4, available: 3 });
      buf.skip(3);
      for (const read of reads) expect(() => read(buf), String(read)).toThrow(UnexpectedEndError);
      expect(stateOf(buf)).toEqual([3, 3, '616263']);
    });

    it('refuses any write past maxCapacity, and changes nothing', () => {
      const buf = make(utf8('abc'), { maxCapacity: 5 }).writeString('de');
      for (const write of writes) {
        const error = thrownBy(() => write(buf));
        expect(error, String(write)).toBeInstanceOf(LimitError);
        expect(error).toMatchObject({ limit: 5, option: 'maxCapacity' });
      }
      expect(buf.capacity).toBe(5);
      expect(stateOf(buf)).toEqual([0, 5, '6162636465']);
    });

    it('refuses every use once it is closed, and then has no length or capacity', () => {
      for (const use of harmless) expect(() => use(make(NOTHING))).not.toThrow();
      const buf = make(utf8('some bytes to read'));
      buf.readUint8();
      buf.close();
      for (const use of [...reads, ...writes, ...harmless]) {
        expect(() => use(buf), String(use)).toThrow(ClosedError);
      }
      expect(buf).toMatchObject({ closed: true, refCount: 0, readableBytes: 0, capacity: 0 });
      expect(buf).toMatchObject({ readerIndex: 0, writerIndex: 0, writableBytes: 0 });
      expect(() => [buf.close(), buf[Symbol.dispose]()]).not.toThrow();
    });

    it('closes when its last reference is released', () => {
      const buf = make(utf8('abc')).retain();
      expect([buf.refCount, buf.release(), buf.toString()]).toEqual([2, false, 'abc']);
      expect([buf.refCount, buf.release(), buf.closed]).toEqual([1, true, true]);
      expect(() => buf.release()).toThrow('already been released');
    });

    it('adds zeros when its writer index moves past all that was written', () => {
      const buf = make(utf8('abc'));
      buf.writerIndex = 1;
      buf.writerIndex = 5000;
      expect(buf.equals(Buffer.concat([utf8('abc')], 5000))).toBe(true);
    });
  });
}
