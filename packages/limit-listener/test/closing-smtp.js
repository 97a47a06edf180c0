// Lets a waiting client in to smtp-server, and closes that at once or a few turns later.
import { limitServer } from '@x/limit-listener';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { setImmediate, setTimeout } from 'node:timers/promises';
import tls from 'node:tls';
import { certificate } from '../../testing/src/certificate.js';

const { SMTPServer } = createRequire(import.meta.resolve('../../testing/'))('smtp-server');

for (const turns of [0, 1, 2, 3]) {
  const smtp = new SMTPServer({ ...certificate, secure: true }).on('error', () => {});
  let waiter;
  const limit = limitServer(smtp.server, { max: 0, clientKey: (socket) => void (waiter = socket) });
  await once(smtp.server.listen(0, '127.0.0.1'), 'listening');
  const { port } = smtp.server.address();
  const client = tls.connect({ port, host: '127.0.0.1', ca: certificate.cert });
  client.on('error', () => {}).on('secureConnect', () => client.destroy());
  while (!waiter?.bytesRead) await setTimeout(1);
  limit.dispose();
  for (let turn = 0; turn < turns; turn++) await setImmediate();
  await new Promise((resolve) => smtp.close(resolve));
  for (let turn = 0; turn < 5; turn++) await setImmediate();
  console.log('closed');
}
