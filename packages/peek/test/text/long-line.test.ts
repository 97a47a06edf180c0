import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

const program = `
  import { SharedSource } from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url))};
  const [encoding, start, piece, end, character] = process.argv.slice(1);
  const hex = (digits) => Buffer.from(digits, 'hex');
  const count = Math.floor(8e6 / hex(piece).length);
  const bytes = Buffer.concat([hex(start), Buffer.alloc(count * hex(piece).length, hex(piece)), hex(end)]);
  const line = await new SharedSource(bytes).textReader(encoding ? { encoding } : {}).readLine();
  console.log(line.length === count * character.length && line.endsWith(character));`;

it.each([
  ['UTF-32', '', 'fffe0000', '61000000', '', 'a'],
  ['UTF-7 in one run', '', '2b2f76382d2b', '414f6b4136514470', '2d', 'ééé'],
  ['UTF-7 in many runs', '', '2b2f76382d', '2b414f6b2d', '', 'é'],
  ['Korean', 'euc-kr', '', '8c63', '', '똠'],
  ['Shift_JIS with control characters', 'shift_jis', '', '1a93fa', '', '\x1a日'],
])('reads a line of 8 MB of %s with a heap of 32 MB', async (_name, ...args) => {
  const flags = ['--max-old-space-size=32', '--input-type=module', '-e', program];
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, ...args]);
  expect(stdout).toBe('true\n');
});
