import { toNodeReadable } from '@x/core/node';
import { readAll, UploadBody } from '@x/ctxio';
import { textOf } from '@x/testing';
import { execFileSync } from 'node:child_process';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished, vi } from 'vitest';

/** Runs `body` with the mock timers of `node:test` on from before the import, and gives its output. */
function underMockTimers(body: string): string {
  const program = `
    import { mock } from 'node:test';
    const realTimeout = setTimeout;
    mock.timers.enable();
    const { sleep } = await import('@x/core');
    const { readAll, UploadBody } = await import('./dist/index.js');
    ${body}`;
  const args = ['--no-warnings', '--input-type=module', '-e', program];
  return execFileSync(process.execPath, args, {
    cwd: `${import.meta.dirname}/..`,
    encoding: 'utf8',
  });
}

it('reads a slow source and an upload under the mock timers of node:test', () => {
  const output = underMockTimers(`
    async function* slow() {
      for (const letter of 'abc') yield await new Promise((done) => realTimeout(done, 20, letter));
    }
    for (const source of [slow(), new UploadBody(['d']).reader]) {
      process.stdout.write(await readAll(source));
    }`);
  expect(output).toBe('abcd');
});

it('sleeps on those mock timers once performance.now follows them', () => {
  const output = underMockTimers(`
    mock.method(performance, 'now', () => Date.now());
    const sleeping = sleep(5000);
    mock.timers.tick(5000);
    await sleeping;
    process.stdout.write('awake');`);
  expect(output).toBe('awake');
});

it('moves bytes under the fake timers of Jest and Vitest', async () => {
  vi.useFakeTimers({ toFake: ['setImmediate', 'setTimeout', 'queueMicrotask', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const stream = toNodeReadable(new UploadBody(['a', 'b']).reader);
  expect([textOf(await readAll(stream)), await text(toNodeReadable(['c']))]).toEqual(['ab', 'c']);
});
