const SIZES = { '256 B': 256, '4 KiB': 4096, '64 KiB': 65_536, '1 MiB': 1_048_576 };
/** Four are out at a time, as in a server, so that no handle can be optimised away. */
const HELD = 4;

/**
 * A round of `count` loans, each of which has its first and last byte written and read. Their lengths
 * go down from `largest` by up to `spread`, which is one less than a power of two.
 */
function cycling(largest, spread, count, { take, bytesOf, giveBack }) {
  const held = Array.from({ length: HELD }, () => take(largest));
  return () => {
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const size = largest - (i & spread);
      giveBack(held[i % HELD]);
      const bytes = bytesOf((held[i % HELD] = take(size)));
      bytes[0] = i;
      bytes[size - 1] = 1;
      sum += bytes[0] + bytes[size - 1];
    }
    return { amount: count, digest: sum / count };
  };
}

// Counts are multiples of 256, which gives the same digest for any of them.
const POOLED_LOANS = 2 ** 21;

const leasing = (label, size, spread, [overPool, overBuffer] = []) => ({
  name: `lease and release, ${label}`,
  unit: 'leases/s',
  contenders: {
    async Pool() {
      const { defaultPool } = await import('@x/pool');
      return cycling(size, spread, POOLED_LOANS, {
        take: (length) => defaultPool.lease(length),
        bytesOf: (lease) => lease.bytes,
        giveBack: (lease) => lease.release(),
      });
    },
    async 'typedarray-pool'() {
      const { mallocUint8, freeUint8 } = (await import('typedarray-pool')).default;
      return cycling(size, spread, POOLED_LOANS, {
        take: mallocUint8,
        bytesOf: (bytes) => bytes,
        giveBack: freeUint8,
      });
    },
    // Its rounds are shorter at the larger sizes, where it is hundreds of times slower.
    'Buffer.allocUnsafe': async () =>
      cycling(size, spread, Math.max(2 ** 12, 2 ** 28 / size), {
        take: (length) => Buffer.allocUnsafe(length),
        bytesOf: (bytes) => bytes,
        giveBack: () => {},
      }),
  },
  targets: [
    { of: 'Pool', over: 'typedarray-pool', atLeast: overPool },
    { of: 'Pool', over: 'Buffer.allocUnsafe', atLeast: overBuffer },
  ],
});

const leases = [
  ...Object.entries(SIZES).map(([label, size]) => leasing(label, size, 0, [1.5, 2.5])),
  // With no target: a pool reuses the last lease's array if the length is the same, and here it never is.
  leasing('lengths that vary from 3 to 4 KiB', 4096, 1023),
];

/** A builder against `+=`, with no target: it shows where each is the better tool. */
function building(name, pieceCount, pieces, appendTo, textOf) {
  const texts = Math.ceil(2_000_000 / pieceCount);
  const round = (build) => () => {
    let digest = 0;
    // Searching makes the engine flatten a string that `+=` has left as a tree.
    for (let i = 0; i < texts; i++) digest += build().lastIndexOf('e');
    return { amount: texts * pieceCount, digest };
  };
  return {
    name: `string building, ${name}`,
    unit: 'pieces/s',
    rounds: 5,
    contenders: {
      async StringBuilder() {
        const { defaultPool } = await import('@x/pool');
        return round(() => {
          const builder = defaultPool.stringBuilder();
          for (let i = 0; i < pieceCount; i++) appendTo(builder, pieces[i % pieces.length]);
          const text = builder.toString();
          builder.release();
          return text;
        });
      },
      '+=': async () =>
        round(() => {
          let text = '';
          for (let i = 0; i < pieceCount; i++) text += textOf(pieces[i % pieces.length]);
          return text;
        }),
    },
    targets: [{ of: 'StringBuilder', over: '+=' }],
  };
}

const PHRASES = ['<li class="entry">', 'a line of ordinary length, as in a page', '</li>\n'];
const append = (builder, text) => builder.append(text);
const appendByte = (builder, byte) => builder.appendByte(byte);

export default [
  ...leases,
  building('20 phrases', 20, PHRASES, append, (text) => text),
  building('500,000 words', 500_000, ['one ', 'three ', 'seven '], append, (text) => text),
  building('1,000 single bytes', 1000, Buffer.from('some text'), appendByte, String.fromCharCode),
];
