import { ByteBuf, CompositeByteBuf } from '@x/bytebuf';
import { expect, it } from 'vitest';

const ARGUMENTS = [
  [],
  [1],
  [1n],
  [0, 1],
  [0, 1n],
  ['a'],
  ['uint8'],
  ['uint8', 'a'],
  ['é'.repeat(40)],
]
  .concat([[0, 'a'], [Uint8Array.of(1)], [0, Uint8Array.of(1)], ['\x01']])
  .map((args) => args as unknown[]);

function methodsOf(object: object): string[] {
  if (object === Object.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(object));
  const names = own.filter(([, { value }]) => typeof value === 'function').map(([name]) => name);
  return [...names, ...methodsOf(Object.getPrototypeOf(object))];
}

const kinds = {
  'a short wrapped buffer': [(bytes) => ByteBuf.wrap(bytes.subarray(0, 300)).truncate(20), true],
  'a long wrapped buffer': [(bytes) => ByteBuf.wrap(bytes).truncate(600), true],
  'a composite': [(bytes) => new CompositeByteBuf([bytes.subarray(0, 3), bytes]), false],
} as const;

it.each(Object.entries(kinds))(
  'refuses every access to %s whose memory has been detached',
  (_, [open, writesInPlace]) => {
    const touches = /^(read|get|set|to|view|index|equals|hexDump|clone)/;
    const methods = methodsOf(open(new Uint8Array(1_000))).filter(
      (name) => touches.test(name) || (writesInPlace && /^write[A-Z]/.test(name)),
    );
    const passed: string[] = [];
    let refused = 0;
    for (const name of methods.filter(
      (each) => !/^(setWindow|setInteger|set64|tooFew)$/.test(each),
    )) {
      for (const args of ARGUMENTS.filter(
        ({ length }) => length >= ByteBuf.prototype[name]?.length,
      )) {
        const memory = new WebAssembly.Memory({ initial: 1 });
        const bytes = new Uint8Array(memory.buffer)
          .fill(0x31)
          .fill(1, 2)
          .fill(0, 12, 14)
          .fill(10, 15, 16);
        const [intact, buf] = [open(bytes.slice()), open(bytes)];
        try {
          intact[name](...args);
        } catch {
          continue;
        }
        buf.readUint8();
        memory.grow(1);
        try {
          buf[name](...args);
          passed.push(`${name}(${args.join()})`);
        } catch (error) {
          if (/detached/.test(String(error))) refused++;
          else passed.push(`${name}(${args.join()}): ${String(error)}`);
        }
      }
    }
    expect(passed).toEqual([]);
    expect(refused).toBeGreaterThan(100);
  },
);
