// Node's own client, which connects again when a response says `Connection: close`.
import { once } from 'node:events';
import http from 'node:http';

let retried = 0;

/** A request that races the close of a kept connection is sent again, as browsers do. */
async function ask(options) {
  const request = http.get(options);
  try {
    return (await once(request, 'response'))[0];
  } catch (error) {
    if (!request.reusedSocket) throw error;
    retried++;
    return ask(options);
  }
}

async function runClient({ port, each }) {
  const agent = new http.Agent({ keepAlive: true });
  const latencies = [];
  while (latencies.length < each) {
    const start = performance.now();
    const response = await ask({ host: '127.0.0.1', port, agent });
    await once(response.resume(), 'end');
    if (response.statusCode !== 200) throw new Error(`Status ${response.statusCode}`);
    latencies.push(performance.now() - start);
  }
  agent.destroy();
  return latencies;
}

process.on('disconnect', () => process.exit());
process.on('message', async (load) => {
  retried = 0;
  const all = await Promise.all(Array.from({ length: load.clients }, () => runClient(load)));
  process.send({ latencies: all.flat(), retried });
});
