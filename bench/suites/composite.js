import { scaling } from '../support/bytebuf-scaling.js';

/** Not a multiple of 4, so that some reads cross a border. */
const PART_SIZE = 61;

function makeParts(count) {
  return Array.from({ length: count }, (_, part) =>
    Buffer.from(Array.from({ length: PART_SIZE }, (_, i) => part * 7 + i)),
  );
}

/** By name: joins the parts, and gives a function that reads a u32 at an index. */
const libraries = {
  async CompositeByteBuf(parts) {
    const { CompositeByteBuf } = await import('@x/bytebuf');
    const buf = new CompositeByteBuf(parts);
    return (index) => buf.getUint32(index);
  },
  async bl(parts) {
    const { BufferList } = await import('bl');
    const list = new BufferList(parts);
    return (index) => list.readUInt32BE(index);
  },
  async uint8arraylist(parts) {
    const { Uint8ArrayList } = await import('uint8arraylist');
    const list = Uint8ArrayList.fromUint8Arrays(parts);
    return (index) => list.getUint32(index);
  },
};

/** By name: the `count` indexes to read, in a composite of `length` bytes. */
const orders = {
  // The peers would take hours for all of 100,000 parts, so the run is from the middle, where a
  // read costs them what it does on average.
  sequential(count, length) {
    const words = Math.floor(length / 4);
    return Array.from({ length: count }, (_, i) => (((words >> 1) + i) % words) * 4);
  },
  random(count, length) {
    let state = 1;
    return Array.from(
      { length: count },
      () => (state = (state * 48_271) % 0x7fff_ffff) % (length - 3),
    );
  },
};

/** Each round reads the same indexes, again and again until it has run for long enough to time. */
function reads(order, partCount, readCount, atLeast) {
  const contender = (open) => async () => {
    const read = await open(makeParts(partCount));
    const indexes = orders[order](readCount, partCount * PART_SIZE);
    return () => {
      const stopAt = performance.now() + 100;
      let amount = 0;
      let digest;
      do {
        digest = 0;
        for (const index of indexes) digest ^= read(index);
        amount += readCount;
      } while (performance.now() < stopAt);
      return { amount, digest };
    };
  };
  return {
    name: `${order} u32 reads, ${partCount.toLocaleString('en')} parts`,
    unit: 'reads/s',
    rounds: 5,
    contenders: Object.fromEntries(
      Object.entries(libraries).map(([name, open]) => [name, contender(open)]),
    ),
    targets: ['bl', 'uint8arraylist'].map((over) => ({ of: 'CompositeByteBuf', over, atLeast })),
  };
}

/** By name: gives a function that joins parts, which gives one that reads and drops the first u32. */
const consumers = {
  async CompositeByteBuf() {
    const { CompositeByteBuf } = await import('@x/bytebuf');
    return (parts) => {
      const buf = new CompositeByteBuf(parts);
      return () => {
        const value = buf.readUint32();
        buf.compact();
        return value;
      };
    };
  },
  async bl() {
    const { BufferList } = await import('bl');
    return (parts) => {
      const list = new BufferList(parts);
      return () => {
        const value = list.readUInt32BE(0);
        list.consume(4);
        return value;
      };
    };
  },
  async uint8arraylist() {
    const { Uint8ArrayList } = await import('uint8arraylist');
    return (parts) => {
      const list = Uint8ArrayList.fromUint8Arrays([...parts]);
      return () => {
        const value = list.getUint32(0);
        list.consume(4);
        return value;
      };
    };
  },
};

/** With no target: the peers' best way to read in order, as they then never search for a part. */
function consuming(partCount, readCount) {
  const contender = (load) => async () => {
    const open = await load();
    const parts = makeParts(partCount);
    return () => {
      const next = open(parts);
      const start = performance.now();
      let digest = 0;
      for (let i = 0; i < readCount; i++) digest ^= next();
      return { digest, metrics: { 'reads/s': (readCount * 1000) / (performance.now() - start) } };
    };
  };
  return {
    name: `u32 reads that consume, ${partCount.toLocaleString('en')} parts`,
    unit: 'reads/s',
    rounds: 5,
    contenders: Object.fromEntries(
      Object.entries(consumers).map(([name, load]) => [name, contender(load)]),
    ),
    targets: ['bl', 'uint8arraylist'].map((over) => ({ of: 'CompositeByteBuf', over })),
  };
}

const queue = scaling('add all parts, then read and drop each', 'parts/s', 50_000, async () => {
  const { CompositeByteBuf } = await import('@x/bytebuf');
  const [part] = makeParts(1);
  return (count) => {
    const buf = new CompositeByteBuf();
    for (let i = 0; i < count; i++) buf.add(part);
    let dropped = 0;
    for (; buf.readableBytes > 0; dropped++) {
      buf.readUint32();
      buf.skip(PART_SIZE - 4);
      buf.compact();
    }
    return dropped;
  };
});

export default [
  reads('sequential', 100_000, 500, 100),
  reads('random', 100_000, 500, 100),
  reads('sequential', 16, 10_000, 2),
  reads('random', 16, 10_000, 2),
  consuming(100_000, 100_000),
  queue,
];
