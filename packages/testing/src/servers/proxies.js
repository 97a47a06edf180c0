// Plain JavaScript and free of vitest, as the benchmarks use it too.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { freePort } from '../free-port.js';

/** @typedef {keyof typeof PROXIES} ProxyName */
/** @typedef {{ port: number, upstream: number, maxconn?: number, directives?: string }} Settings */

// Debian keeps both off an ordinary user's path.
const env = { ...process.env, PATH: `${process.env.PATH}${delimiter}/usr/sbin` };

const NGINX_STREAM_MODULE = '/usr/lib/nginx/modules/ngx_stream_module.so';

const NGINX = {
  program: 'nginx',
  /** @param {string} folder */
  args: (folder) => ['-p', folder, '-c', 'config', '-e', 'stderr'],
};

const HAPROXY = {
  program: 'haproxy',
  /** @param {string} folder */
  args: (folder) => ['-db', '-f', join(folder, 'config')],
};

/** Each is one process. The first two speak HTTP, and keep their upstream connections alive. */
const PROXIES = {
  nginx: {
    ...NGINX,
    /** @param {Settings} settings */
    config: ({ port, upstream, directives = '' }) => `
      daemon off;
      master_process off;
      pid pid;
      events {}
      http {
        access_log off;
        client_max_body_size 0;
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`).join(' ')}
        upstream app { server 127.0.0.1:${upstream}; keepalive 32; }
        server {
          listen 127.0.0.1:${port};
          ${directives}
          location / {
            proxy_pass http://app;
            proxy_http_version 1.1;
            proxy_set_header Connection "";
          }
        }
      }
`,
  },
  haproxy: {
    ...HAPROXY,
    /** @param {Settings} settings */
    config: ({ port, upstream, maxconn }) => `
      global
        maxconn 1000
        nbthread 1
        noreuseport
      defaults
        mode http
        timeout connect 60s
        timeout client 60s
        timeout server 60s
      listen app
        bind 127.0.0.1:${port}
        http-reuse always
        server app 127.0.0.1:${upstream} maxconn ${maxconn ?? 0}
`,
  },
  'nginx-stream': {
    ...NGINX,
    /** @param {Settings} settings */
    config: ({ port, upstream, directives = '' }) => `
      load_module ${NGINX_STREAM_MODULE};
      daemon off;
      master_process off;
      pid pid;
      events {}
      stream {
        server {
          listen 127.0.0.1:${port};
          proxy_pass 127.0.0.1:${upstream};
          ${directives}
        }
      }
`,
  },
  'haproxy-tcp': {
    ...HAPROXY,
    /** @param {Settings} settings */
    config: ({ port, upstream, directives = '' }) => `
      global
        maxconn 1000
        nbthread 1
        noreuseport
      defaults
        mode tcp
        timeout connect 60s
        timeout client 60s
        timeout server 60s
      listen app
        bind 127.0.0.1:${port}
        ${directives}
        server app 127.0.0.1:${upstream}
`,
  },
};

/** @param {ProxyName} name */
export function isInstalled(name) {
  if (name === 'nginx-stream' && !existsSync(NGINX_STREAM_MODULE)) return false;
  return spawnSync(PROXIES[name].program, ['-v'], { env }).status === 0;
}

/** A global set-up: what it returns runs after all tests, where the notice is seen. */
export function setup() {
  return () => {
    for (const name of /** @type {const} */ (['nginx', 'nginx-stream', 'haproxy'])) {
      if (!isInstalled(name)) console.warn(`${name} is not installed, so its tests were skipped.`);
    }
  };
}

/** @param {number} port */
function accepts(port) {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/**
 * Starts a proxy of our own, on a loopback port, in front of the server at `upstream`.
 * @param {ProxyName} name
 * @param {{ upstream: number, maxconn?: number, directives?: string }} options `maxconn` is HAProxy's
 * own cap, and `directives` go in nginx's `server` block, or the `listen` section of 'haproxy-tcp'.
 * @returns {Promise<{ port: number, pid?: number, stop: () => Promise<unknown> }>}
 */
export async function startProxy(name, options, attempts = 3) {
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), `x-${name}-`));
  writeFileSync(join(folder, 'config'), PROXIES[name].config({ ...options, port }));
  const child = spawn(PROXIES[name].program, PROXIES[name].args(folder), {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const kill = () => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  };
  process.on('exit', kill);
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  child.on('error', (error) => (log += error.message));
  const stopped = new Promise((resolve) => child.on('close', resolve)).then(() => {
    process.off('exit', kill);
    rmSync(folder, { recursive: true, force: true });
  });
  while (child.exitCode === null && child.signalCode === null) {
    if (await accepts(port)) return { port, pid: child.pid, stop: () => (kill(), stopped) };
    await setTimeout(10);
  }
  await stopped;
  // Another process may take a port between our finding it and the proxy's binding it.
  if (attempts > 1) return startProxy(name, options, attempts - 1);
  throw new Error(`${name} stopped:\n${log}`);
}
