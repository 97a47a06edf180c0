// How a client asks for a tunnel: by HTTP CONNECT (RFC 9110), or by SOCKS5 with a password (RFC 1928
// and RFC 1929). Both run over one PeekReader, which keeps whatever the client sends behind them.
import type { ReadableBuf } from '@x/bytebuf';
import type { WaitOptions } from '@x/core';
import type { PeekReader } from '@x/peek';
import type { Socket } from 'node:net';

/** Each outcome, as an HTTP status line and as a SOCKS reply code. */
const REPLIES = {
  connected: ['200 Connection established', 0],
  forbidden: ['403 Forbidden', 2],
  'over limit': ['429 Too Many Requests', 2],
  unreachable: ['502 Bad Gateway', 4],
} as const;

type Outcome = keyof typeof REPLIES;

export interface TunnelRequest {
  user: string;
  host: string;
  port: number;
  replyFor: (outcome: Outcome) => string | Uint8Array;
}

export interface Client {
  socket: Socket;
  reader: PeekReader;
  isPassword: (user: string, password: string) => boolean;
  /** Bounds the whole handshake. */
  wait: WaitOptions;
}

/** Gives what an authenticated client asks for. Any other has been refused, and gives `undefined`. */
export async function readRequest(client: Client): Promise<TunnelRequest | undefined> {
  const [first] = await client.reader.peek(1, client.wait);
  if (first === undefined) return refuse(client, '');
  return first === SOCKS_VERSION ? readSocksRequest(client) : readHttpRequest(client);
}

/** Sends `reply`, and then closes. */
export function refuse({ socket }: Client, reply: string | Uint8Array): undefined {
  socket.end(reply, () => socket.destroy());
}

async function readHttpRequest(client: Client): Promise<TunnelRequest | undefined> {
  const [line = '', ...headers] = (await client.reader.readMessage(httpHead, client.wait)) ?? [];
  const [, host, port] = /^CONNECT \[?([\w.:-]+?)\]?:(\d{1,5}) HTTP\/1\.[01]$/.exec(line) ?? [];
  if (!host) return refuse(client, 'HTTP/1.1 405 Method Not Allowed\r\nAllow: CONNECT\r\n\r\n');
  const token = /^proxy-authorization: *basic +(\S+)/im.exec(headers.join('\n'))?.[1] ?? '';
  const [, user = '', password = ''] =
    /^(.*?):(.*)$/s.exec(Buffer.from(token, 'base64').toString()) ?? [];
  if (!client.isPassword(user, password)) {
    const challenge = 'Proxy-Authenticate: Basic realm="proxy"\r\nConnection: close';
    return refuse(client, `HTTP/1.1 407 Proxy Authentication Required\r\n${challenge}\r\n\r\n`);
  }
  const replyFor = (outcome: Outcome): string => `HTTP/1.1 ${REPLIES[outcome][0]}\r\n\r\n`;
  return { user, host, port: Number(port), replyFor };
}

function httpHead(input: ReadableBuf): string[] {
  const lines = [];
  for (let line; (line = input.readLine()) !== '';) lines.push(line);
  return lines;
}

const SOCKS_VERSION = 5;
const [BY_PASSWORD, NO_METHOD] = [2, 0xff];
const [CONNECT, UNKNOWN_COMMAND] = [1, 7];
const [IPV4, DOMAIN, IPV6] = [1, 3, 4];

/** It names no bound address, which only other commands need. */
const socksReply = (code: number): Uint8Array =>
  Uint8Array.of(SOCKS_VERSION, code, 0, IPV4, 0, 0, 0, 0, 0, 0);

async function readSocksRequest(client: Client): Promise<TunnelRequest | undefined> {
  const { socket, reader, wait } = client;
  const methods = await reader.readMessage(socksMethods, wait);
  if (!methods?.includes(BY_PASSWORD))
    return refuse(client, Uint8Array.of(SOCKS_VERSION, NO_METHOD));
  socket.write(Uint8Array.of(SOCKS_VERSION, BY_PASSWORD));

  const login = await reader.readMessage(socksLogin, wait);
  if (!login || !client.isPassword(login.user, login.password))
    return refuse(client, Uint8Array.of(1, 1));
  socket.write(Uint8Array.of(1, 0));

  const request = await reader.readMessage(socksRequest, wait);
  if (request?.command !== CONNECT) return refuse(client, socksReply(UNKNOWN_COMMAND));
  return { ...request, user: login.user, replyFor: (outcome) => socksReply(REPLIES[outcome][1]) };
}

function socksMethods(input: ReadableBuf): Uint8Array {
  input.skip(1);
  return input.readBytes(input.readUint8());
}

function socksLogin(input: ReadableBuf) {
  input.skip(1);
  return { user: input.readPrefixedString('uint8'), password: input.readPrefixedString('uint8') };
}

function socksRequest(input: ReadableBuf) {
  const [, command, , addressType] = input.readBytes(4);
  return { command, host: socksHost(input, addressType), port: input.readUint16() };
}

function socksHost(input: ReadableBuf, addressType: number | undefined): string {
  if (addressType === DOMAIN) return input.readPrefixedString('uint8');
  if (addressType === IPV4) return input.readBytes(4).join('.');
  if (addressType !== IPV6) throw new SyntaxError(`Unknown SOCKS address type ${addressType}`);
  const groups = Array.from({ length: 8 }, () => input.readUint16().toString(16));
  // In its short form, as the configuration has it.
  return new URL(`http://[${groups.join(':')}]`).hostname.slice(1, -1);
}
