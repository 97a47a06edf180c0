import net from 'node:net';
import tls from 'node:tls';
import { digestOf } from '../bytes.ts';
import { certificate } from '../certificate.js';
import { destroyedAfterTest, LOOPBACK } from '../fixtures.ts';
import { until } from '../waiting.ts';

/** Connects and sends `preface`. The `socket` is `tcp`, or TLS over it. */
export function connectLayers(
  port: number,
  secure: boolean,
  protocol: string,
  preface?: string,
): Record<'tcp' | 'socket', net.Socket> {
  const tcp = net.connect({ port, host: LOOPBACK, noDelay: true });
  if (preface) tcp.write(preface);
  const options = { host: LOOPBACK, ca: certificate.cert, ALPNProtocols: [protocol] };
  return { tcp, socket: secure ? tls.connect({ ...options, socket: tcp }) : tcp };
}

/** A client that sends bytes as it is told, and keeps all that it gets. */
export class Wire {
  readonly tcp: net.Socket;
  /** `tcp`, or TLS over it. */
  readonly socket: net.Socket;
  /** Gives what it has received, and then how the connection ended. */
  readonly closed: Promise<string[]>;
  #text = '';

  constructor(port: number, secure: boolean, protocol: string, preface?: string) {
    const { tcp, socket } = connectLayers(port, secure, protocol, preface);
    this.tcp = tcp;
    this.socket = socket;
    const endings: string[] = [];
    destroyedAfterTest(socket)
      .on('data', (chunk: Buffer) => (this.#text += chunk.toString('latin1')))
      .on('end', () => endings.push('end'))
      .on('error', ({ code }: NodeJS.ErrnoException) => endings.push(`error ${code}`));
    this.closed = new Promise((resolve) => {
      socket.on('close', () => resolve([...summarise(this.#text), ...endings]));
    });
  }

  /** In one write. */
  send(...parts: (string | Uint8Array)[]): this {
    this.socket.write(Buffer.concat(parts.map((part) => Buffer.from(part))));
    return this;
  }

  /** Waits until `text` has come, or so many bytes, or the connection has closed. */
  received(text: string | number): Promise<void> {
    const hasCome = (): boolean =>
      typeof text === 'number' ? this.#text.length >= text : this.#text.includes(text);
    return until(() => hasCome() || this.socket.closed);
  }
}

/** Covers every byte but the time of day, and shows the heads of responses as text. */
function summarise(text: string): string[] {
  return text
    .replaceAll(/(?<=\r\nDate: )[^\r]{29}/g, '(the date)')
    .split(/(HTTP\/1\.1 \d{3}.*?\r\n\r\n)/s)
    .filter((part) => part !== '')
    .map((part) =>
      part.length < 300 ? part : `${part.length} bytes, ${digestOf(Buffer.from(part, 'latin1'))}`,
    );
}
