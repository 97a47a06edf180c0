import { once } from 'node:events';
import http2 from 'node:http2';
import { digestOf } from '../bytes.ts';
import { destroyedAfterTest, LOOPBACK } from '../fixtures.ts';
import { encodeAsk } from '../servers/service.ts';
import { until } from '../waiting.ts';
import type { Scene, Script } from './scene.ts';
import { connectLayers } from './wire.ts';

const { NGHTTP2_CANCEL, NGHTTP2_ENHANCE_YOUR_CALM } = http2.constants;

const PREFACE = 'PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n';
const SETTINGS = Buffer.from('000000040000000000', 'hex');
/** The headers of a `POST /` on stream 1. */
const POST = Buffer.from('000006010400000001838684010161', 'hex');

/** Node's client, with a record of each stream and of how the session ended. */
class Session {
  readonly session: http2.ClientHttp2Session;
  readonly closed: Promise<object>;
  readonly #streams: Promise<unknown[]>[] = [];

  constructor({ kind: { secure = false }, port, guards }: Scene) {
    const origin = `${secure ? 'https' : 'http'}://${LOOPBACK}:${port}`;
    const session = (this.session = http2.connect(origin, {
      createConnection: () => connectLayers(port, secure, 'h2', guards?.preface).socket,
    }));
    const endings: string[] = [];
    destroyedAfterTest(session)
      // How often a GOAWAY is repeated depends on what else is being written.
      .once('goaway', (code, lastStream) => endings.push(`goaway ${code} after ${lastStream}`))
      .on('error', ({ code }: NodeJS.ErrnoException) => endings.push(`error ${code}`));
    this.closed = new Promise((resolve) => session.on('close', resolve)).then(async () => ({
      streams: await Promise.all(this.#streams),
      endings,
    }));
  }

  request(headers: http2.OutgoingHttpHeaders = {}): http2.ClientHttp2Stream {
    const stream = this.session.request({ ':method': 'POST', ...headers });
    const seen: unknown[] = [];
    const chunks: Buffer[] = [];
    stream
      .on('continue', () => seen.push('continue'))
      .on('response', (received) => seen.push(received[':status']))
      .on('data', (chunk: Buffer) => chunks.push(chunk))
      .on('error', ({ code }: NodeJS.ErrnoException) => seen.push(code));
    const closed = new Promise((resolve) => stream.on('close', resolve));
    this.#streams.push(
      closed.then(() => [...seen, digestOf(Buffer.concat(chunks)), stream.rstCode]),
    );
    return stream;
  }

  /** Waits until the streams are over and the server has seen that. */
  async rest(scene: Scene): Promise<void> {
    await Promise.all(this.#streams);
    await scene.settled(() => scene.log.streams.every(({ destroyed }) => destroyed));
  }

  async close(scene: Scene): Promise<object> {
    await this.rest(scene);
    this.session.close();
    return this.closed;
  }
}

function inMidRequest(name: string, act: (scene: Scene) => unknown): Script {
  return {
    name: `is in the middle of a request when ${name}`,
    async run(scene) {
      const client = new Session(scene);
      const stream = client.request();
      await scene.settled(() => scene.log.has('stream'));
      act(scene);
      stream.end(encodeAsk(scene.ask()));
      await client.rest(scene);
      // Only newer servers close their sessions themselves.
      scene.log.sessions[0]!.close();
      return client.closed;
    },
  };
}

export const http2Scripts: readonly Script[] = [
  {
    name: 'runs streams side by side, one of which it reads late',
    bytes: 100_000,
    async run(scene) {
      const client = new Session(scene);
      const late = client.request().end(encodeAsk({ download: 150_000 }));
      await once(late.pause(), 'response');
      for (let i = 0; i < 3; i++) client.request().end(encodeAsk(scene.ask()));
      await new Promise((resolve) => client.session.ping(resolve));
      late.resume();
      return client.close(scene);
    },
  },
  {
    name: 'waits for 100 Continue, and then expects something else',
    async run(scene) {
      const client = new Session(scene);
      const stream = client.request({ expect: '100-continue' });
      await once(stream, 'continue');
      await once(stream.end(encodeAsk(scene.ask())), 'close');
      client.session.request({ expect: 'x' }).resume();
      return client.close(scene);
    },
  },
  {
    name: 'cancels one stream, and asks again',
    async run(scene) {
      const client = new Session(scene);
      const stream = client.request().end(encodeAsk({ download: 70_000 }));
      await once(stream.pause(), 'response');
      stream.close(NGHTTP2_CANCEL);
      stream.resume();
      await until(() => scene.log.streams[0]!.destroyed);
      client.request().end(encodeAsk(scene.ask()));
      await client.close(scene);
      return stream.rstCode;
    },
  },
  {
    name: 'is sent away by the handler of its first stream',
    async run(scene) {
      scene.server.prependListener('stream', ({ session }: http2.ServerHttp2Stream) => {
        process.nextTick(() => session!.destroy(NGHTTP2_ENHANCE_YOUR_CALM as never));
      });
      // By hand, as Node's client would race the server to close the connection.
      const wire = scene.dial().send(PREFACE, SETTINGS);
      wire.socket.pause();
      // A bare server loses what it has yet to write, or is writing, when the session ends.
      await scene.settled(() => scene.log.sockets[0]?.bytesWritten === 18);
      wire.send(POST);
      await until(() => scene.log.sockets[0]?.closed);
      wire.socket.resume();
      return wire.closed;
    },
  },
  inMidRequest('its session is closed', ({ log }) => log.sessions[0]!.close()),
  inMidRequest('the server closes', ({ server }) => server.close()),
  {
    name: 'rests after an answer until it is dropped',
    async run(scene) {
      const client = new Session(scene);
      client.request().end(encodeAsk(scene.ask()));
      await client.rest(scene);
      scene.dropIdle();
      return client.closed;
    },
  },
];
