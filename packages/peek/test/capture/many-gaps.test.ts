import { CapturedStream, TcpReassembler } from '@x/peek';
import { liveHeap, turns } from '@x/testing';
import { expect, it } from 'vitest';

const BYTE = Uint8Array.of(1);

it('bounds the memory of a window that is full of holes, and still counts every byte', async () => {
  const holes = 150_000;
  const tcp = new TcpReassembler({ sequence: 0 });
  for (let i = 0; i < holes; i++) await tcp.push(2 * i + 1, BYTE);
  const before = liveHeap();
  tcp.end();
  expect(liveHeap() - before).toBeLessThan(40_000_000);
  await tcp.reader.skip(2 * holes);
  expect(await tcp.reader.read()).toBeNull();
});

it('holds back a producer of many gaps before it would lose data', async () => {
  const stream = new CapturedStream();
  let pushed = 0;
  const producing = (async () => {
    for (; pushed < 40_000; pushed++) {
      stream.pushGap(1);
      await stream.push(BYTE);
    }
  })();
  await turns();
  expect(pushed).toBeLessThan(40_000);
  await Promise.all([stream.reader.skip(80_000), producing]);
});
