// Plain JavaScript and free of vitest, as the benchmarks use it too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../free-port.js';

/** A redis-server of our own on a loopback port. It stores nothing, so a restart empties it. */
export class RedisServer {
  port = 0;
  /** Where the nodes of a cluster talk to each other. */
  busPort = 0;
  /** @type {import('node:child_process').ChildProcess | undefined} */
  #process;
  /** @type {string[]} */
  #config = [];
  #isSentinel = false;
  #program = '';

  /** @param {{ cluster?: boolean, sentinel?: boolean, config?: string[], program?: string }} [options] */
  static async start({
    cluster = false,
    sentinel = false,
    config = [],
    program = 'redis-server',
  } = {}) {
    const server = new RedisServer();
    server.#config = config;
    server.#program = program;
    server.#isSentinel = sentinel;
    // Another process may take a port between our finding it and Redis's binding it.
    for (let attempt = 1; ; attempt++) {
      server.port = await freePort();
      if (cluster) server.busPort = await freePort();
      try {
        await server.restart();
        return server;
      } catch (error) {
        if (attempt === 3) throw error;
      }
    }
  }

  /** Starts it again on the same port, killing it first if it runs. */
  async restart() {
    await this.kill();
    const folder = mkdtempSync(join(tmpdir(), 'x-redis-'));
    const file = join(folder, 'redis.conf');
    writeFileSync(file, this.#config.join('\n'));
    const args = [file, '--bind', '127.0.0.1', '--port', `${this.port}`, '--dir', folder];
    args.push(...(this.#isSentinel ? ['--sentinel'] : ['--save', '']));
    if (this.busPort) args.push('--cluster-enabled', 'yes', '--cluster-port', `${this.busPort}`);
    const child = (this.#process = spawn(this.#program, args));
    const killAtExit = () => child.kill('SIGKILL');
    process.on('exit', killAtExit);
    await new Promise((resolve, reject) => {
      let log = '';
      child.stdout.on('data', (chunk) => {
        if (/Ready to accept connections|Sentinel ID is/.test((log += chunk))) resolve(undefined);
      });
      child.on('error', reject).on('close', () => {
        if (this.#process === child) this.#process = undefined;
        process.off('exit', killAtExit);
        rmSync(folder, { recursive: true, force: true });
        reject(new Error(`${this.#program} stopped:\n${log}`));
      });
    });
  }

  async kill() {
    if (this.#process?.kill('SIGKILL')) await once(this.#process, 'close');
  }

  /** Keeps its connections open but answers nothing, until `thaw`. */
  freeze() {
    this.#process?.kill('SIGSTOP');
  }

  thaw() {
    this.#process?.kill('SIGCONT');
  }
}
