// Each undocumented field of Node's that is used: that it is there, and what happens without it.
import { acceptSettingsOf } from '../../src/node/node-internals.ts';
import net from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

describe('Node still has', () => {
  it("a server's socket options", () => {
    const options = { allowHalfOpen: true, pauseOnConnect: true, noDelay: true, keepAlive: true };
    const server = net.createServer({ ...options, keepAliveInitialDelay: 3000 });
    const settings = acceptSettingsOf(server);
    expect(settings).toMatchObject({ ...options, keepAliveInitialDelay: 3 });
  });

  it.runIf(parseInt(process.versions.node) >= 22)("a server's block list", () => {
    const blockList = new net.BlockList();
    const server = net.createServer({ blockList } as net.ServerOpts);
    expect(acceptSettingsOf(server).blockList).toBe(blockList);
  });
});

it("warns of a server's options that are gone", () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  acceptSettingsOf({} as net.Server);
  expect(warn.mock.calls.map(([message]) => message)).toEqual([expect.stringMatching(/options/)]);
});
