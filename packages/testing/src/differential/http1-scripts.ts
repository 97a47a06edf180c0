import type { Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { type Ask, encodeAsk } from '../servers/service.ts';
import { until } from '../waiting.ts';
import type { Scene, Script } from './scene.ts';

const CLOSE = 'Connection: close\r\n';
const UPGRADE = 'GET / HTTP/1.1\r\nHost: test\r\nConnection: upgrade\r\nUpgrade: echo\r\n\r\n';
/** More than the kernel takes for a client that does not read. */
export const FLOOD = 5_000_000;

function post(ask: Ask, headers = '', version = '1.1'): Buffer {
  const body = encodeAsk(ask);
  const type = 'Content-Type: application/octet-stream';
  const head = `POST / HTTP/${version}\r\nHost: test\r\n${type}\r\nContent-Length: ${body.length}`;
  return Buffer.concat([Buffer.from(`${head}\r\n${headers}\r\n`), body]);
}

/** Waits until `count` handlers have ended their responses. */
function answered(scene: Scene, count: number): Promise<void> {
  const { responses } = scene.log;
  return scene.settled(() => responses.filter((each) => each.writableEnded).length >= count);
}

const webServer = (scene: Scene): Server => scene.server as Server;

function refused(name: string, request: string): Script {
  return {
    name,
    async run(scene) {
      const wire = scene.dial();
      // A bare server loses its refusal if it is still writing the end of the handshake.
      if (scene.kind.secure) await scene.settled(() => scene.log.sockets.length > 0);
      return wire.send(request).closed;
    },
  };
}

function tunnel(event: string, request: string): Script {
  return {
    name: `echoes after '${event}', from the bytes that came with it, until it half-closes`,
    async run(scene) {
      scene.server.on(event, (_: unknown, socket: Duplex, head: Buffer) => {
        socket.write('HTTP/1.1 101 Switching Protocols\r\n\r\n');
        socket.write(head);
        socket.pipe(socket);
      });
      const wire = scene.dial().send(request, 'early');
      await wire.received('early');
      await scene.trickle(wire, post(scene.ask()));
      wire.socket.end();
      return wire.closed;
    },
  };
}

/** `shutDown` comes when the handlers are done, and a throttle still holds their answers. */
function afterPipelining(name: string, shutDown: (server: Server) => unknown): Script {
  return {
    name: `pipelines, and then the server ${name}`,
    async run(scene) {
      const wire = scene.dial().send(post(scene.ask(20_000, 30_000)), post(scene.ask()));
      await answered(scene, 2);
      await shutDown(webServer(scene));
      return wire.closed;
    },
  };
}

export const http1Scripts: readonly Script[] = [
  {
    name: 'pipelines, in pieces',
    async run(scene) {
      // The large answer is last: a bare HTTPS server can fail a request that comes while it is full.
      const asks = [{ ...scene.ask(0, 4_000), delay: 5 }, scene.ask(0, 4_000), scene.ask(0, 10)];
      const requests = [...asks.map((ask) => post(ask)), post(scene.ask(66_000, 70_000), CLOSE)];
      const wire = scene.dial();
      await scene.trickle(wire, Buffer.concat(requests));
      return wire.closed;
    },
  },
  {
    name: 'pipelines, and half-closes once the handlers are done',
    async run(scene) {
      const wire = scene.dial().send(...[1, 2, 3].map(() => post(scene.ask(10_000))));
      await answered(scene, 3);
      wire.socket.end();
      return wire.closed;
    },
  },
  {
    name: 'half-closes in the middle of a request',
    async run(scene) {
      const wire = scene.dial().send(post(scene.ask()).subarray(0, -5));
      await scene.settled(() => scene.log.has('request'));
      wire.socket.end();
      return wire.closed;
    },
  },
  {
    name: 'resets in the middle of a request',
    async run(scene) {
      const wire = scene.dial().send(post({}).subarray(0, -1));
      await scene.settled(() => scene.log.has('request'));
      wire.tcp.resetAndDestroy();
      return wire.closed;
    },
  },
  {
    name: 'reads nothing for a while, and then all',
    bytes: FLOOD,
    async run(scene) {
      const wire = scene.dial().send(post({ download: FLOOD }), post(scene.ask(), CLOSE));
      wire.socket.pause();
      await answered(scene, 1);
      wire.socket.resume();
      return wire.closed;
    },
  },
  {
    name: 'speaks HTTP/1.0',
    run: (scene) => scene.dial().send(post(scene.ask(), '', '1.0')).closed,
  },
  {
    name: 'waits for 100 Continue',
    async run(scene) {
      const request = post(scene.ask(), `Expect: 100-continue\r\n${CLOSE}`);
      const bodyAt = request.indexOf('\r\n\r\n') + 4;
      const wire = scene.dial().send(request.subarray(0, bodyAt));
      await wire.received('100 Continue');
      return wire.send(request.subarray(bodyAt)).closed;
    },
  },
  refused('expects something else', `GET / HTTP/1.1\r\nHost: test\r\nExpect: x\r\n${CLOSE}\r\n`),
  refused('sends no HTTP', 'NONSENSE\r\n\r\n'),
  refused('names no host', 'GET / HTTP/1.1\r\n\r\n'),
  refused('sends a header of 17 KB', `GET / HTTP/1.1\r\nCookie: ${'x'.repeat(17_000)}\r\n\r\n`),
  refused('asks for a tunnel that nobody offers', 'CONNECT test:1 HTTP/1.1\r\nHost: test\r\n\r\n'),
  tunnel('upgrade', UPGRADE),
  tunnel('connect', 'CONNECT test:1 HTTP/1.1\r\nHost: test\r\n\r\n'),
  afterPipelining('closes', (server) => server.close()),
  afterPipelining('closes idle connections', (server) => server.closeIdleConnections()),
  afterPipelining('is disposed', (server) => server[Symbol.asyncDispose]()),
  {
    name: 'is in the middle of a request when the server closes',
    async run(scene) {
      const request = post(scene.ask(), CLOSE);
      const wire = scene.dial().send(request.subarray(0, -5));
      await until(() => scene.log.has('request'));
      scene.server.close();
      return wire.send(request.subarray(-5)).closed;
    },
  },
  {
    name: 'has been answered when the server closes all connections',
    async run(scene) {
      const wire = scene.dial().send(post(scene.ask()));
      await answered(scene, 1);
      webServer(scene).closeAllConnections();
      return wire.closed;
    },
  },
  {
    name: 'rests after an answer until it is dropped',
    async run(scene) {
      const wire = scene.dial().send(post(scene.ask()));
      await scene.settled(() => scene.log.responses[0]?.closed);
      scene.dropIdle();
      return wire.closed;
    },
  },
];
