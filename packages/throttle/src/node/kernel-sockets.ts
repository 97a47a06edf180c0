// What Linux lists of a TCP connection, and Node cannot tell: the bytes that the kernel still holds,
// and whether a peer on this machine, such as a reverse proxy, has closed.
import { readFile } from 'node:fs/promises';
import { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** The kernel's view of one connection. */
export interface KernelView {
  /** Output that the peer has yet to acknowledge or, if it is on this machine, to read. */
  readonly undelivered: number;
  /** Whether the peer is on this machine and has closed altogether, and not just its output. */
  readonly hasPeerClosed: boolean;
}

interface Row {
  /** Its own address and the peer's, in the table's spelling. */
  readonly from: string;
  readonly to: string;
  readonly unacknowledged: number;
  readonly unread: number;
  readonly isClosed: boolean;
}

/** By pair of ports. */
type Table = Map<number, Row[]>;

const FILES = ['/proc/net/tcp', '/proc/net/tcp6'];
/** Number, own address:port, peer's, state, send:receive queue, four other columns, and inode. */
const ROW = /^ *\d+: (\w+):(\w+) (\w+):(\w+) (\w+) (\w+):(\w+)(?: +\S+){4} +(\d+) /gm;
const IPV4_MAPPED = /^0{16}(?:FFFF0000|0000FFFF)/;
/** FIN_WAIT1 and FIN_WAIT2. A socket in these has no inode once its owner has closed it. */
const HAS_SENT_FIN = ['04', '05'];
/** A listing takes milliseconds. The next waits this many times as long, up to `MAX_PAUSE` ms. */
const PAUSE_FACTOR = 4;
const MAX_PAUSE = 250;

/** The listing that has yet to start, which all who ask meanwhile share. */
let next: Promise<Table> | undefined;
let pause: Promise<unknown> = Promise.resolve();

const pairOf = (from: number, to: number): number => from * 65_536 + to;

/** The view from a moment after this call, or `undefined` if the system gives none. */
export async function kernelViewOf(socket: Socket): Promise<KernelView | undefined> {
  if (process.platform !== 'linux' || !(socket instanceof Socket)) return undefined;
  // From the prototype, as a PROXY header puts the far client's on the socket.
  const remotePort = Reflect.get(Socket.prototype, 'remotePort', socket);
  const { localPort } = socket;
  if (!remotePort || !localPort) return undefined;
  const table = await (next ??= pause.then(list));
  const [own, ...others] = table.get(pairOf(localPort, remotePort)) ?? [];
  if (!own || others.length > 0) return undefined;
  const peer = table
    .get(pairOf(remotePort, localPort))
    ?.find(({ from, to }) => from === own.to && to === own.from);
  return {
    undelivered: own.unacknowledged + (peer?.unread ?? 0),
    hasPeerClosed: peer?.isClosed ?? false,
  };
}

async function list(): Promise<Table> {
  next = undefined;
  const startedAt = performance.now();
  const texts = Promise.all(FILES.map((path) => readFile(path, 'latin1').catch(() => '')));
  pause = texts.then(() =>
    sleep(Math.min(PAUSE_FACTOR * (performance.now() - startedAt), MAX_PAUSE)),
  );
  const table: Table = new Map();
  for (const match of (await texts).join('').matchAll(ROW)) {
    const [, from, fromPort, to, toPort, state, unacknowledged, unread, inode] = match;
    const pair = pairOf(parseInt(fromPort!, 16), parseInt(toPort!, 16));
    const row = {
      from: from!.replace(IPV4_MAPPED, ''),
      to: to!.replace(IPV4_MAPPED, ''),
      unacknowledged: parseInt(unacknowledged!, 16),
      unread: parseInt(unread!, 16),
      isClosed: inode === '0' && HAS_SENT_FIN.includes(state!),
    };
    // A row can come twice, if the table changes while it is read.
    const others = table
      .get(pair)
      ?.filter((other) => other.from !== row.from || other.to !== row.to);
    table.set(pair, [...(others ?? []), row]);
  }
  return table;
}
