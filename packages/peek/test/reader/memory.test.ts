import { TimeoutError } from '@x/peek';
import { textOf } from '@x/testing';
import { expect, it } from 'vitest';
import { liveBuffers, liveReader } from '../helpers.ts';

it.each(['', 'ne'])('lets go of a long line while it waits with %j in hand', async (start) => {
  const before = liveBuffers();
  const { source, reader } = liveReader();
  const chunk = new Uint8Array(65_536);
  for (let i = 0; i < 128; i++) source.push(chunk);
  source.push(`\n${start}`);
  await reader.readLineBytes().then((line) => expect(line?.length).toBe(2 ** 23));
  await expect(reader.readLineBytes({ timeout: 5 })).rejects.toThrow(TimeoutError);
  expect(liveBuffers() - before).toBeLessThan(2 ** 20);
  source.push('xt\n');
  expect(textOf(await reader.readLineBytes())).toBe(`${start}xt`);
});
