// The primary and the workers of a test's cluster. Each calls the functions of a module as it is told
// to, by the app's own kind of message. Plain JavaScript, as the benchmarks use it too.
import cluster from 'node:cluster';
import { once } from 'node:events';

const foreignMessages = [];
const warnings = [];
process.removeAllListeners('warning').on('warning', (warning) => warnings.push(warning.message));

const commands = {
  /** Gives the worker's pid once it takes commands. */
  async fork(settings) {
    cluster.setupPrimary(settings);
    const worker = cluster.fork();
    await once(worker, 'message');
    worker.on('message', (message) => {
      if (message.id === undefined) foreignMessages.push(message);
      else process.send(message);
    });
    return worker.process.pid;
  },
  /** Resolves once the primary has seen the worker exit. */
  async kill(pid) {
    await once(workerOf(pid).process, 'exit', void process.kill(pid, 'SIGKILL'));
  },
  /** Asks the worker to disconnect, as a rolling restart does, and resolves when it has. */
  async disconnect(pid) {
    await once(workerOf(pid).disconnect(), 'disconnect');
  },
  block(milliseconds) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  },
  /** Blocks each turn of the event loop from now on. */
  keepBusy: (milliseconds) => void setInterval(() => commands.block(milliseconds), 1),
  async heapUsed() {
    globalThis.gc();
    return process.memoryUsage().heapUsed;
  },
  cpuTime: () => (process.cpuUsage().user + process.cpuUsage().system) / 1000,
  /** What reached a `'message'` listener, and was not sent by the test. */
  foreignMessages: () => foreignMessages,
  warnings: () => warnings,
  ...(await import(process.argv[2])),
};

const workerOf = (pid) => Object.values(cluster.workers).find((each) => each.process.pid === pid);

process.on('message', async (message) => {
  const { id, pid, name, args } = message;
  if (id === undefined) return void foreignMessages.push(message);
  if (pid !== process.pid) return void workerOf(pid).send(message);
  const answer = await (async () => commands[name](...args))().then(
    (value) => ({ id, value }),
    (error) => ({ id, error: { name: error.name, message: error.message } }),
  );
  if (process.connected) process.send(answer);
});
if (cluster.isPrimary) process.on('disconnect', () => process.exit());
process.send('ready');
