import fsMinipass from 'fs-minipass';
import writeStreamAtomic from 'fs-write-stream-atomic';
import lazystream from 'lazystream';
import { fs as memoryFs } from 'memfs';
import * as minizlib from 'minizlib';
import { once } from 'node:events';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import SonicBoom from 'sonic-boom';
import ssh2 from 'ssh2';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { feed, ignore } from './support.js';

const LOOPBACK = '127.0.0.1';
const { STATUS_CODE, flagsToString } = ssh2.utils.sftp;

/** Serves this machine's files. With `refusesClose`, every close is answered with a failure. */
function serveFiles(sftp, refusesClose) {
  const requests = {
    OPEN(id, path, flags) {
      sftp.handle(id, Buffer.from(String(fs.openSync(path, flagsToString(flags)))));
    },
    READ(id, handle, position, length) {
      const chunk = Buffer.alloc(length);
      const count = fs.readSync(Number(handle), chunk, 0, length, position);
      if (count > 0) sftp.data(id, chunk.subarray(0, count));
      else sftp.status(id, STATUS_CODE.EOF);
    },
    WRITE(id, handle, position, chunk) {
      fs.writeSync(Number(handle), chunk, 0, chunk.length, position);
      sftp.status(id, STATUS_CODE.OK);
    },
    FSETSTAT: (id) => sftp.status(id, STATUS_CODE.OK),
    CLOSE(id, handle) {
      fs.closeSync(Number(handle));
      // Longer than the wait for a stream that is destroyed and says nothing.
      const status = refusesClose ? [STATUS_CODE.FAILURE, 'Over quota'] : [STATUS_CODE.OK];
      setTimeout(() => sftp.status(id, ...status), 70);
    },
  };
  for (const [name, answer] of Object.entries(requests)) {
    sftp.on(name, (id, ...args) => {
      try {
        answer(id, ...args);
      } catch (error) {
        sftp.status(id, STATUS_CODE.FAILURE, error.message);
      }
    });
  }
}

/** An SFTP session with a server of its own on loopback. */
export async function sftpSession(defer, { refusesClose = false } = {}) {
  const hostKeys = [ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 }).private];
  const server = new ssh2.Server({ hostKeys }, (peer) => {
    peer.on('error', ignore).on('authentication', (context) => context.accept());
    peer.setNoDelay(true);
    peer.on('session', (session) => {
      session().on('sftp', (accept) => serveFiles(accept(), refusesClose));
    });
  });
  await once(server.listen(0, LOOPBACK), 'listening');
  const client = new ssh2.Client().on('error', ignore);
  defer(() => void (client.end(), server.close()));
  client.connect({ host: LOOPBACK, port: server.address().port, username: 'a', readyTimeout: 0 });
  await once(client, 'ready');
  return promisify(client.setNoDelay(true).sftp.bind(client))();
}

/**
 * Real sinks that store a file. `create(path, defer)` gives one, and `read(path)` what it has stored.
 *
 * - `takesText`: it decodes each write by itself.
 */
export const fileSinkKinds = [
  { name: 'fs', create: (path) => fs.createWriteStream(path) },
  { name: 'fs-write-stream-atomic', create: (path) => writeStreamAtomic(path) },
  { name: 'fs-minipass', create: (path) => new fsMinipass.WriteStream(path) },
  { name: 'sonic-boom', create: (dest) => new SonicBoom({ dest }), takesText: true },
  {
    name: "ssh2's SFTP",
    create: async (path, defer) => (await sftpSession(defer)).createWriteStream(path),
  },
  {
    name: 'memfs',
    create(path) {
      if (fs.existsSync(dirname(path))) memoryFs.mkdirSync(dirname(path), { recursive: true });
      return memoryFs.createWriteStream(path);
    },
    read: (path) => memoryFs.readFileSync(path),
  },
].map((kind) => ({ read: (path) => fs.readFileSync(path), ...kind }));

/** Real sources that read a file. `open(path, defer)` gives one, or rejects if there is no file. */
export const fileSourceKinds = [
  { name: 'fs-minipass', open: (path) => new fsMinipass.ReadStream(path, { readSize: 100_000 }) },
  { name: 'lazystream', open: (path) => new lazystream.Readable(() => fs.createReadStream(path)) },
  {
    name: "ssh2's SFTP",
    open: async (path, defer) => (await sftpSession(defer)).createReadStream(path),
  },
  {
    name: 'memfs',
    open(path) {
      memoryFs.mkdirSync(dirname(path), { recursive: true });
      if (fs.existsSync(path)) memoryFs.writeFileSync(path, fs.readFileSync(path));
      return memoryFs.createReadStream(path);
    },
  },
  {
    name: 'minizlib',
    open: (path) =>
      feed(feed(fs.createReadStream(path), new minizlib.Gzip()), new minizlib.Gunzip()),
  },
  ...[true, false].map((compress) => ({
    name: `a ${compress ? 'deflated' : 'stored'} entry of yauzl`,
    async open(path, defer) {
      const archive = new yazl.ZipFile();
      archive.addBuffer(fs.readFileSync(path), 'file', { compress });
      archive.end();
      await once(archive.outputStream.pipe(fs.createWriteStream(`${path}.zip`)), 'close');
      const zip = await promisify(yauzl.open)(`${path}.zip`, { autoClose: false });
      defer(() => zip.close());
      return promisify(zip.openReadStream.bind(zip))((await once(zip, 'entry'))[0]);
    },
  })),
];
