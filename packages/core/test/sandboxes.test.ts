// What Jest's sandboxes do to a program, and libraries that replace a global class.
import { BaseReader } from '@x/core';
import { PassThrough } from 'node:stream';
import { TLSSocket } from 'node:tls';
import { expect, it, onTestFinished, vi } from 'vitest';

it('iterates over reads whose promises are not of the global class', async () => {
  class Logged extends BaseReader {
    protected pull = () => Uint8Array.of(7);

    override async read() {
      return super.read();
    }
  }
  vi.stubGlobal('Promise', class extends Promise<unknown> {});
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(await new Logged().values().next()).toEqual({ done: false, value: Uint8Array.of(7) });
});

it('tells every copy of the package of TLS, and keeps no later copy alive', async () => {
  const told: string[] = [];
  const loadCopy = async (name: string) => {
    vi.resetModules();
    const copy = await import('../src/node/server/node-internals.ts');
    const listener = () => void told.push(name);
    copy.onTlsLayer(listener);
    return { listener };
  };
  const kept = [await loadCopy('first'), await loadCopy('second')];
  const dropped = new WeakRef((await loadCopy('dropped')).listener);
  await new Promise((resolve) => setImmediate(resolve));
  globalThis.gc!();
  new TLSSocket(new PassThrough()).destroy();
  expect([told, dropped.deref(), kept.length]).toEqual([['first', 'second'], undefined, 2]);
});
