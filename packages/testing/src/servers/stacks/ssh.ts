import { once } from 'node:events';
import net from 'node:net';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';
import { LOOPBACK } from '../../fixtures.ts';
import { onFrame, sendFrame } from '../frames.ts';
import { serve } from '../service.ts';
import { clientOf, type ServerStack } from './stack.ts';

const ignore = (): void => {};

/** ssh2's own server, which is no `net.Server`. It lets anyone in, and answers any command. */
export function createSshServer(): ssh2.Server {
  const hostKeys = [ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 }).private];
  return new ssh2.Server({ hostKeys }, (client, { ip }) => {
    client.on('error', ignore).on('authentication', (context) => context.accept());
    client.on('session', (acceptSession) => {
      acceptSession().on('exec', (accept) => {
        const channel = accept();
        onFrame(channel, async (message) =>
          channel.end(await serve(message, { remoteAddress: ip })),
        );
      });
    });
  });
}

export const ssh: ServerStack = {
  name: 'ssh2',
  create() {
    const server = createSshServer();
    return net.createServer((socket) => server.injectSocket(socket));
  },
  connect(port) {
    const client = new ssh2.Client().on('error', ignore);
    const ready = once(
      client.connect({ host: LOOPBACK, port, username: 'a', readyTimeout: 0 }),
      'ready',
    );
    ready.catch(ignore);
    const send = async (message: Buffer): Promise<Buffer> => {
      await ready;
      const channel = await promisify<string, ssh2.ClientChannel>(client.exec.bind(client))('ask');
      sendFrame(channel, message);
      return buffer(channel);
    };
    return clientOf(send, () => void client.end());
  },
};
