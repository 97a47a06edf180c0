import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInstalled, startProxy } from '../../packages/testing/src/servers/proxies.js';
import { downloadRound, DOWNLOADS } from './downloads.js';

/** Its CPU time is read from Linux's /proc. */
export const canMeasureNginx = () => existsSync('/proc/self/schedstat') && isInstalled('nginx');

/** A contender that serves a file under nginx's `limit_rate`, in one process. */
export async function nginxContender() {
  const folder = mkdtempSync(join(tmpdir(), 'x-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, 'file'), Buffer.alloc(20 * DOWNLOADS.rate));
  const directives = `location = /file { root ${folder}; sendfile on; limit_rate ${DOWNLOADS.rate}; }`;
  // Nothing is asked of the upstream.
  const { port, pid } = await startProxy('nginx', { upstream: 1, directives });
  const nanoseconds = () => parseInt(readFileSync(`/proc/${pid}/schedstat`, 'utf8'), 10);
  return downloadRound(port, () => nanoseconds() / 1e6);
}
