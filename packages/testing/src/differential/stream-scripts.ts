import type { Socket } from 'node:net';
import { type Ask, encodeAsk } from '../servers/service.ts';
import { FLOOD } from './http1-scripts.ts';
import type { Scene, Script } from './scene.ts';

function frame(ask: Ask): Buffer {
  const message = encodeAsk(ask);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(message.length);
  return Buffer.concat([length, message]);
}

/** Waits until the app has written the answers to `asks`, and gives its socket. */
async function answered(scene: Scene, ...asks: Ask[]): Promise<Socket> {
  const { sockets } = scene.log;
  const size = asks.reduce((sum, { download = 0 }) => sum + download, 0);
  await scene.settled(() => (sockets[0]?.bytesWritten ?? 0) > size);
  return sockets[0]!;
}

function afterAnswer(name: string, shutDown: (socket: Socket) => unknown): Script {
  return {
    name: `has been answered when the server calls ${name}`,
    async run(scene) {
      const ask = scene.ask();
      const wire = scene.dial().send(frame(ask));
      shutDown(await answered(scene, ask));
      return wire.closed;
    },
  };
}

export const rawScripts: readonly Script[] = [
  {
    name: 'pipelines in pieces, and half-closes once the handlers are done',
    async run(scene) {
      const asks = [scene.ask(), scene.ask(66_000, 70_000), scene.ask()];
      const wire = scene.dial();
      await scene.trickle(wire, Buffer.concat(asks.map(frame)));
      await answered(scene, ...asks);
      wire.socket.end();
      return wire.closed;
    },
  },
  {
    name: 'half-closes with its request',
    // TLS gives both to the app in one go, or not, as they happen to arrive.
    suits: ({ secure }) => !secure,
    run(scene) {
      const wire = scene.dial().send(frame(scene.ask()));
      wire.socket.end();
      return wire.closed;
    },
  },
  {
    name: 'reads nothing until the server has closed, and then all',
    bytes: FLOOD,
    async run(scene) {
      const wire = scene.dial().send(frame({ download: FLOOD }));
      wire.socket.pause();
      (await answered(scene, { download: FLOOD })).end();
      scene.server.close();
      wire.socket.resume();
      return wire.closed;
    },
  },
  {
    name: 'resets after an answer',
    async run(scene) {
      const wire = scene.dial().send(frame({}));
      await wire.received('}\n');
      await scene.settled(() => true);
      wire.tcp.resetAndDestroy();
      return wire.closed;
    },
  },
  {
    name: 'is written to after it has ended the connection',
    async run(scene) {
      const wire = scene.dial().send(frame({}));
      const socket = await answered(scene, {});
      await wire.received('}\n');
      socket.on('finish', () => socket.write('late'));
      wire.socket.end();
      return wire.closed;
    },
  },
  afterAnswer('end', (socket) => socket.end('goodbye')),
  afterAnswer('destroySoon', (socket) => socket.destroySoon()),
  afterAnswer('destroy', (socket) => socket.destroy()),
  {
    name: 'rests after an answer until it is dropped',
    async run(scene) {
      const wire = scene.dial().send(frame({}));
      await wire.received('}\n');
      await scene.settled(() => true);
      scene.dropIdle();
      return wire.closed;
    },
  },
];

export const tlsScripts: readonly Script[] = [
  {
    name: 'speaks plain text to TLS',
    run: (scene) => scene.dial(false).send('GET / HTTP/1.1\r\nHost: test\r\n\r\n').closed,
  },
  {
    name: 'offers a version of TLS that is too old',
    run(scene) {
      const hello = `160301002d010000290300${'00'.repeat(33)}0002002f0100`;
      return scene.dial(false).send(Buffer.from(hello, 'hex')).closed;
    },
  },
];

const [BINARY, CLOSE, PING, RESERVED] = [0x2, 0x8, 0x9, 0xb];

const handshake = (version = 13): string =>
  'GET / HTTP/1.1\r\nHost: test\r\nConnection: upgrade\r\nUpgrade: websocket\r\n' +
  `Sec-WebSocket-Key: ${'A'.repeat(22)}==\r\nSec-WebSocket-Version: ${version}\r\n\r\n`;

/** Masked with zeros. */
function webSocketFrame(opcode: number, payload: Uint8Array): Buffer {
  const { length } = payload;
  const size = length < 126 ? [0x80 | length] : [0x80 | 126, length >> 8, length & 0xff];
  return Buffer.from([0x80 | opcode, ...size, 0, 0, 0, 0, ...payload]);
}

const message = (ask: Ask): Buffer => webSocketFrame(BINARY, encodeAsk(ask));
const closeFrame = (code: number): Buffer => webSocketFrame(CLOSE, Uint8Array.of(code >> 8, code));

function afterMessages(name: string, last: Buffer | undefined): Script {
  return {
    name: `pipelines messages behind its handshake, and ${name}`,
    async run(scene) {
      const asks = [scene.ask(), scene.ask()];
      const wire = scene.dial();
      const ping = webSocketFrame(PING, Buffer.from('ping'));
      await scene.trickle(
        wire,
        Buffer.concat([Buffer.from(handshake()), ping, ...asks.map(message)]),
      );
      await answered(scene, ...asks);
      if (last) wire.send(last);
      else wire.socket.end();
      return wire.closed;
    },
  };
}

export const webSocketScripts: readonly Script[] = [
  afterMessages('closes with a code', closeFrame(4001)),
  afterMessages('breaks the protocol', webSocketFrame(RESERVED, new Uint8Array(0))),
  afterMessages('half-closes', undefined),
  { name: 'asks for an unknown version', run: (scene) => scene.dial().send(handshake(7)).closed },
  {
    name: 'reads nothing until the server has closed, and then all',
    bytes: FLOOD,
    async run(scene) {
      const wire = scene.dial().send(handshake(), message({ download: FLOOD }));
      wire.socket.pause();
      await answered(scene, { download: FLOOD });
      scene.server.close();
      wire.send(closeFrame(1000)).socket.resume();
      return wire.closed;
    },
  },
];
