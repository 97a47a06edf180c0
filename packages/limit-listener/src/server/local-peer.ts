import { open } from 'node:fs/promises';
import { Socket } from 'node:net';

const TABLES = ['/proc/net/tcp', '/proc/net/tcp6'];
/**
 * A row has: number, own address:port, peer's, state (04 and 05 have sent their FIN), five columns
 * of no use here, and an inode, which is 0 once the socket is closed.
 */
const HALF_CLOSED_ROW = /^ *\d+: \w+:(\w{4}) \w+:(\w{4}) 0[45](?: +\S+){5} +(\d+) /gm;
const LOOPBACK = /^(?:::ffff:)?127\.|^::1$/;
/**
 * The kernel takes milliseconds to list its sockets. So a listing is reused for this many times as
 * long as it took, and at most `MAX_PAUSE` milliseconds.
 */
const PAUSE_FACTOR = 10;
const MAX_PAUSE = 1000;
/**
 * A plain read of these files gets one page, and takes a turn of the event loop. One `readv` into
 * `SLICES` buffers of this many bytes gets many pages at once.
 */
const SLICE = 2048;
const SLICES = 256;

interface Listing {
  readonly startedAt: number;
  /** By pair of ports: whether every such socket is closed, whatever its address. */
  readonly isClosed: Promise<Map<number, boolean>>;
  /** `Infinity` while it is being read. */
  renewableAt: number;
}

let latest: Listing | undefined;

const pairOf = (from: number, to: number): number => from * 65_536 + to;

/**
 * Whether the peer of `socket` is known to have closed altogether. Linux shows that of a peer on
 * this machine, such as a reverse proxy. Its FIN must have come by the time `endedAt`, as what was
 * listed before may be another socket with the same ports.
 */
export async function hasLocalPeerClosed(socket: Socket, endedAt: number): Promise<boolean> {
  if (process.platform !== 'linux' || !(socket instanceof Socket)) return false;
  // From the prototype, as a PROXY header puts the far client's on the socket.
  const address = Reflect.get(Socket.prototype, 'remoteAddress', socket);
  const port = Reflect.get(Socket.prototype, 'remotePort', socket);
  const { localAddress, localPort } = socket;
  if (!address || !port || !localPort) return false;
  if (address !== localAddress && !LOOPBACK.test(address)) return false;
  // The last test is for a fake clock, which can go back.
  if (!latest || performance.now() >= latest.renewableAt || performance.now() < latest.startedAt)
    latest = list();
  const { startedAt, isClosed } = latest;
  return startedAt >= endedAt && (await isClosed).get(pairOf(port, localPort)) === true;
}

function list(): Listing {
  const texts = Promise.all(TABLES.map((path) => readTable(path).catch(() => '')));
  const listing: Listing = {
    startedAt: performance.now(),
    renewableAt: Infinity,
    isClosed: texts.then((tables) => {
      const isClosed = parse(tables.join(''));
      listing.renewableAt =
        performance.now() +
        Math.min(PAUSE_FACTOR * (performance.now() - listing.startedAt), MAX_PAUSE);
      return isClosed;
    }),
  };
  return listing;
}

async function readTable(path: string): Promise<string> {
  const buffer = Buffer.allocUnsafe(SLICES * SLICE);
  const slices = Array.from({ length: SLICES }, (_, at) =>
    buffer.subarray(at * SLICE, (at + 1) * SLICE),
  );
  const file = await open(path);
  try {
    for (let rows = ''; ;) {
      const { bytesRead } = await file.readv(slices);
      if (bytesRead === 0) return rows;
      rows += buffer.toString('latin1', 0, bytesRead);
    }
  } finally {
    await file.close();
  }
}

function parse(rows: string): Map<number, boolean> {
  const isClosed = new Map<number, boolean>();
  for (const [, from, to, inode] of rows.matchAll(HALF_CLOSED_ROW)) {
    const pair = pairOf(parseInt(from!, 16), parseInt(to!, 16));
    isClosed.set(pair, inode === '0' && isClosed.get(pair) !== false);
  }
  return isClosed;
}
