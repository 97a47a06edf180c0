import { describe, onTestFinished } from 'vitest';
import { isInstalled, type ProxyName, startProxy } from './servers/proxies.js';

/** `describe`, skipped where the proxy is missing, unless `REQUIRE_PROXIES` makes that a failure. */
export function describeWithProxy(proxy: ProxyName, name: string, define: () => void): void {
  describe.skipIf(!process.env.REQUIRE_PROXIES && !isInstalled(proxy))(name, define);
}

/** Runs a proxy in front of the port `upstream` until the test ends. Gives the clients' port. */
export async function behindProxy(
  proxy: ProxyName,
  upstream: number,
  directives = '',
): Promise<number> {
  const { port, stop } = await startProxy(proxy, { upstream, directives });
  onTestFinished(async () => void (await stop()));
  return port;
}
