// Bundles the portable entries, and runs them in headless Chromium against a loopback server.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import http from 'node:http';
import { json } from 'node:stream/consumers';
import { bundle, ON_DEMAND } from './support/bundle.js';
import { check, run, scratchFolder } from './support/commands.js';
import { packages } from './support/workspace.js';

const chromium = process.env.CHROMIUM ?? 'chromium';
const lines = Array.from({ length: 20_000 }, (_, i) => `línea ${i} 日本`);
const text = lines.join('\r\n');
const eventStream =
  '\ufeffdata: 日本\r\n\r\n: note\nid: 7\revent: add\ndata\ndata:  b\n\ndata: cut';

async function servePage(conditions) {
  const everyEntry = packages
    .flatMap(({ entries }) => entries.filter(({ portable }) => portable))
    .map(({ specifier }, i) => `export * as _${i} from '${specifier}';`);
  const page = "import './browser/page.js';";
  const { chunks } = await bundle([...everyEntry, page].join('\n'), 'browser', conditions);
  const typed = (response, type) => response.setHeader('content-type', type);
  let halted;
  const routes = {
    '/': (response) =>
      typed(response, 'text/html').end('<script type=module src=main.js></script>'),
    '/lines': (response) => response.end(text),
    '/events': (response) => typed(response, 'text/event-stream').end(eventStream),
    '/halting': (response) => (halted = typed(response, 'application/json')).write('half a '),
    '/go-on': (response) => halted.end('line', () => response.end()),
    '/outcome': async (response) =>
      server.emit('outcome', await json(response.req), response.end()),
  };
  for (const [name, { code }] of chunks) {
    routes[`/${name}`] = (response) => typed(response, 'text/javascript; charset=utf-8').end(code);
  }
  const server = http.createServer(({ url }, response) =>
    url in routes ? routes[url](response) : response.writeHead(404).end(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.unref();
}

async function visit(server) {
  const flags = [
    '--headless',
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    `--user-data-dir=${scratchFolder()}`,
    // Chromium refuses to start its sandbox as root.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  const url = `http://127.0.0.1:${server.address().port}/`;
  const browser = spawn(chromium, [...flags, url], { stdio: 'ignore', detached: true });
  const closed = once(browser, 'close');
  try {
    return (await once(server, 'outcome', { signal: AbortSignal.timeout(90_000) }))[0];
  } finally {
    // The whole group, or its other processes go on writing to the profile.
    if (browser.pid) process.kill(-browser.pid, 'SIGKILL');
    await closed;
  }
}

async function runPage(conditions) {
  const version = /\w+ [\d.]+/.exec(await run([chromium, '--version']))[0];
  const { error, elapsed, events, ...outcome } = await visit(await servePage(conditions));
  assert.ifError(error);
  assert.deepEqual(outcome, {
    lines,
    stall: 'stall',
    text: 'half a line',
    section: 'hi',
    pooled: 82,
    drained: 'filled and drained',
  });
  assert.equal(events.ours.length, 2);
  assert.deepEqual(events.ours, events.browsers);
  assert(elapsed >= (Buffer.byteLength(text) - 11_000) / 1_000, `Not throttled: ${elapsed} ms`);
  return version;
}

await check('the portable entries run in a browser', () => runPage());
await check('and when they load on demand', () => runPage(ON_DEMAND));
