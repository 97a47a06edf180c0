import {
  certificate,
  destroyedAfterTest,
  digestOf,
  listen,
  LOOPBACK,
  seededBytes,
  temporaryFolder,
  until,
} from '@x/testing';
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { buffer, text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const main = fileURLToPath(new URL('../dist/proxy/main.js', import.meta.url));
const FILE = Buffer.from(seededBytes(200_000));
const PLENTY = { password: 'se:cret', bytesPerSecond: 1e9, tunnels: 8, quota: 1e9 };
const USERS = {
  ada: PLENTY,
  slow: { ...PLENTY, bytesPerSecond: 400_000 },
  single: { ...PLENTY, tunnels: 1 },
  metered: { ...PLENTY, quota: 300_000 },
};

async function start(...options) {
  const handler = async (request, response) =>
    response.end(request.method === 'POST' ? await buffer(request) : FILE);
  const ports = {
    http: await listen(http.createServer(handler)),
    https: await listen(https.createServer(certificate, handler)),
    // Its answer has no length, so only the way that the connection ends shows it to be whole.
    unframed: await listen(
      net.createServer((socket) =>
        socket
          .on('error', () => {})
          .once('data', () =>
            socket.end(Buffer.concat([Buffer.from('HTTP/1.0 200 OK\r\n\r\n'), FILE])),
          ),
      ),
    ),
    echo: await listen(net.createServer((socket) => socket.on('error', () => {}).pipe(socket))),
  };
  const unlisted = net.createServer((socket) => socket.destroy());
  const onUnlisted = vi.fn();
  const unlistedPort = await listen(unlisted.on('connection', onUnlisted));
  const folder = await temporaryFolder();
  const allow = Object.values(ports).map((port) => `${LOOPBACK}:${port}`);
  await writeFile(join(folder, 'config.json'), JSON.stringify({ allow, users: USERS }));
  await writeFile(join(folder, 'ca.pem'), certificate.cert);
  await writeFile(join(folder, 'upload'), FILE);
  const child = spawn(
    process.execPath,
    [main, 'config.json', '--port', '0', '--admin-port', '0', ...options],
    {
      cwd: folder,
      env: { ...process.env, ADMIN_TOKEN: 'token' },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  const log = [];
  createInterface(child.stdout).on('line', (line) => log.push(JSON.parse(line)));
  await until(() => log.length > 0);
  const { address, port, admin: adminUrl } = log.shift();

  const admin = (path, init) =>
    fetch(adminUrl + path, { headers: { authorization: 'Bearer token' }, ...init });

  const curl = (scheme, user, url, ...more) =>
    new Promise((resolve) => {
      const login = user.includes(':') ? user : `${user}:${PLENTY.password}`;
      const args = ['-qsS', '--noproxy', '', '-px', `${scheme}://${LOOPBACK}:${port}`, '-U', login];
      const settings = { cwd: folder, encoding: 'buffer' };
      execFile(
        'curl',
        [...args, '--cacert', 'ca.pem', ...more, url],
        settings,
        (error, body, stderr) => resolve({ failed: Boolean(error), body, message: String(stderr) }),
      );
    });

  /** Asks for a tunnel to the echo server, with `early` bytes right behind the request. */
  function tunnel(user, early = '') {
    const socket = destroyedAfterTest(net.connect(port, LOOPBACK));
    const login = btoa(`${user}:${PLENTY.password}`);
    socket.write(
      `CONNECT ${LOOPBACK}:${ports.echo} HTTP/1.1\r\nProxy-Authorization: Basic ${login}\r\n\r\n${early}`,
    );
    return socket;
  }
  async function openTunnel(user) {
    const socket = tunnel(user);
    expect(String(await once(socket, 'data'))).toMatch(/^HTTP\/1.1 200/);
    return socket;
  }
  const url = (name) =>
    `${name === 'https' ? name : 'http'}://${LOOPBACK}:${ports[name] ?? unlistedPort}/`;
  return { child, address, log, url, curl, admin, adminUrl, tunnel, openTunnel, onUnlisted };
}

const hasCurl = !spawnSync('curl', ['--version']).error || Boolean(process.env.REQUIRE_PROXIES);
if (!hasCurl) console.warn('curl is not installed, so the tests of the proxy with it are skipped.');

describe.runIf(hasCurl).each(['http', 'socks5', 'socks5h'])('curl, by %s', (scheme) => {
  it('downloads and uploads, and is billed for each byte of its tunnels', async () => {
    const { curl, url, log, admin } = await start();
    const results = await Promise.all([
      curl(scheme, 'ada', url('http')),
      curl(scheme, 'ada', url('https'), '--data-binary', '@upload'),
    ]);
    expect(results.map(({ body }) => digestOf(body))).toEqual([digestOf(FILE), digestOf(FILE)]);
    await until(() => log.length === 2);
    const moved = log.reduce((sum, { up, down }) => sum + up + down, 0);
    expect(moved).toBeGreaterThan(3 * FILE.length);
    await expect
      .poll(async () => (await admin('/usage')).json(), { timeout: 10_000 })
      .toEqual({ ada: moved });
  });

  it('is refused with a wrong password, past its cap, and for a destination that is not allowed', async () => {
    const { curl, url, openTunnel, onUnlisted } = await start();
    await openTunnel('single');
    const results = await Promise.all([
      curl(scheme, 'ada:wrong', url('http')),
      curl(scheme, 'nobody:', url('http')),
      curl(scheme, 'single', url('http')),
      curl(scheme, 'ada', url('unlisted')),
    ]);
    const expected =
      scheme === 'http' ? [/407/, /407/, /429/, /403/] : [/rejected/, /rejected/, /\(2\)/, /\(2\)/];
    expect(results.map(({ message }) => message)).toEqual(
      expected.map((each) => expect.stringMatching(each)),
    );
    expect(onUnlisted).not.toHaveBeenCalled();
  });

  it('gets exactly its quota, and does not take a cut body for a whole one', async () => {
    const { curl, url, admin } = await start();
    expect(await curl(scheme, 'metered', url('unframed'))).toMatchObject({
      failed: false,
      body: FILE,
    });
    expect(await curl(scheme, 'metered', url('unframed'))).toMatchObject({ failed: true });
    await expect
      .poll(async () => (await admin('/usage')).json(), { timeout: 10_000 })
      .toEqual({ metered: 300_000 });
    expect((await curl(scheme, 'metered', url('http'))).message).toMatch(/429|\(2\)/);
  });
});

it("holds a user's tunnels to one rate together", async () => {
  const { openTunnel } = await start();
  const sockets = [await openTunnel('slow'), await openTunnel('slow')];
  const began = performance.now();
  await Promise.all(sockets.map((socket) => buffer(socket.end(FILE.subarray(0, 50_000)))));
  expect(performance.now() - began).toBeGreaterThan(400);
});

it('passes on what a client sends behind its request, and its half-close', async () => {
  const { tunnel, log } = await start();
  expect(await text(tunnel('ada', 'early').end())).toMatch(/^HTTP\/1.1 200 .*\r\n\r\nearly$/);
  await until(() => log.length > 0);
  expect(log).toMatchObject([{ user: 'ada', up: 5, down: 5 }]);
});

it('listens on loopback, and lets an operator list, close and limit connections', async () => {
  const { address, admin, adminUrl, tunnel, openTunnel } = await start();
  expect(address).toBe(LOOPBACK);
  expect((await fetch(`${adminUrl}/connections`)).status).toBe(401);
  const first = await openTunnel('ada');
  expect((await admin('/limits', { method: 'PUT', body: '{"max":-1}' })).status).toBe(400);
  expect(await (await admin('/limits', { method: 'PUT', body: '{"max":1}' })).json()).toMatchObject(
    { max: 1 },
  );
  const second = tunnel('slow');
  const list = async () => (await admin('/connections')).json();
  await expect
    .poll(list, { timeout: 10_000 })
    .toMatchObject([{ user: 'ada', state: 'active' }, { state: 'waiting' }]);
  first.write('ping');
  await once(first, 'data');
  const metrics = await (await admin('/metrics')).text();
  expect(metrics).toContain('proxy_connections_waiting{server="proxy"} 1');
  expect(metrics).toContain('proxy_bandwidth_bytes_total{throttle="all"} 8');

  const endings = Promise.all([once(first, 'error'), once(second, 'data')]);
  expect((await admin(`/connections/${(await list())[0].id}`, { method: 'DELETE' })).status).toBe(
    204,
  );
  const [[error], [reply]] = await endings;
  expect([error.code, String(reply)]).toEqual(['ECONNRESET', expect.stringContaining('200')]);
});

it('lets open tunnels finish at SIGTERM', async () => {
  const { child, log, openTunnel } = await start();
  const socket = await openTunnel('slow');
  child.kill('SIGTERM');
  const exit = once(child, 'close');
  expect(await buffer(socket.end(FILE.subarray(0, 50_000)))).toHaveLength(50_000);
  expect(await exit).toEqual([0, null]);
  expect(log).toContainEqual({ finished: true, remaining: 0, usage: { slow: 100_000 } });
});

it('closes what is left at the timeout of its drain, and says so', async () => {
  const { child, log, openTunnel } = await start('--drain-timeout', '100');
  (await openTunnel('ada')).on('error', () => {}).resume();
  child.kill('SIGTERM');
  expect(await once(child, 'close')).toEqual([0, null]);
  expect(log).toContainEqual(expect.objectContaining({ finished: false, remaining: 1 }));
});
