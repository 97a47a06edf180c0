import { fork } from 'node:child_process';
import { once } from 'node:events';

/**
 * A process of the cluster. `call` runs a function of the module there, or one of main.js.
 *
 * @typedef {{ pid: number, call(this: void, name: string, ...args: unknown[]): Promise<any> }} Remote
 */

/**
 * Starts a primary of `node:cluster`, in which and in whose workers the functions of `module` can be
 * called.
 *
 * @param {URL} module
 */
export async function startPrimary(module) {
  const child = fork(new URL('main.js', import.meta.url), [module.href], {
    execArgv: ['--expose-gc'],
  });
  await once(child, 'message');
  const calls = new Map();
  let lastId = 0;
  child.on('message', (/** @type {any} */ { id, value, error }) => {
    const { resolve, reject } = calls.get(id);
    calls.delete(id);
    if (error) reject(Object.assign(new Error(), error));
    else resolve(value);
  });
  /** @returns {Remote} */
  const remote = (pid) => ({
    pid,
    call: (name, ...args) =>
      new Promise((resolve, reject) => {
        calls.set(++lastId, { resolve, reject });
        child.send({ id: lastId, pid, name, args });
      }),
  });
  const primary = remote(child.pid);
  const workers = new Set();
  return {
    ...primary,
    /** @param {import('node:cluster').ClusterSettings} [settings] */
    async fork(settings = {}) {
      const pid = await primary.call('fork', settings);
      workers.add(pid);
      return remote(pid);
    },
    /** @param {Remote} worker */
    async kill({ pid }) {
      await primary.call('kill', pid);
      workers.delete(pid);
    },
    /** Also ends the workers that are stopped or have disconnected. */
    close() {
      for (const pid of workers) {
        try {
          process.kill(pid, 'SIGKILL');
        } catch {
          // It has exited by itself.
        }
      }
      child.kill('SIGKILL');
    },
  };
}
