import { CapturedStream, LostDataError, TimeoutError, UnexpectedEndError } from '@x/peek';
import { utf8 } from '@x/testing';
import { expect, it } from 'vitest';
import { liveReader, readersOf } from '../helpers.ts';

const line = (input) => input.readLine();

it('gives the next message and consumes nothing', async () => {
  for (const reader of readersOf('one\ntwo')) {
    expect([await reader.peekMessage(line), await reader.peekMessage(line)]).toEqual([
      'one',
      'one',
    ]);
    expect(await reader.peekMessage((input) => input.lookAhead(line))).toBe('one');
    await expect(reader.peekMessage(line, { maxMessageLength: 2 })).rejects.toThrow(/limit/);
    expect([reader.position, await reader.readMessage(line)]).toEqual([0, 'one']);
    await expect(reader.peekMessage(line)).rejects.toThrow(UnexpectedEndError);
    await reader.skip(3);
    expect(await reader.peekMessage(line)).toBeNull();
  }
});

it('loses nothing to a timeout', async () => {
  const { source, reader } = liveReader(['on']);
  await expect(reader.peekMessage(line, { timeout: 2 })).rejects.toThrow(TimeoutError);
  source.push('e\n');
  expect(await reader.peekMessage(line)).toBe('one');
});

it('reports a gap without passing it', async () => {
  const stream = new CapturedStream();
  await stream.push(utf8('on'));
  stream.pushGap(5);
  await expect(stream.reader.peekMessage(line)).rejects.toThrow(LostDataError);
  expect(stream.reader.position).toBe(0);
});
