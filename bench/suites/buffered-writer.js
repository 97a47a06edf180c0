import { once } from 'node:events';
import { connect, createServer } from 'node:net';

const FRAMES = 100_000;
const PAYLOAD_SIZE = 64;

/** Takes one connection's bytes to their end. Gives their count, and a sum of every 4,099th. */
async function receive(server) {
  const [socket] = await once(server, 'connection');
  let [count, sum] = [0, 0];
  socket.on('data', (chunk) => {
    for (let at = (4099 - (count % 4099)) % 4099; at < chunk.length; at += 4099) sum += chunk[at];
    count += chunk.length;
  });
  await once(socket, 'end');
  return [count, sum];
}

/** A round lasts until a server on loopback has all that `send` wrote. `send` ends the socket. */
const sender = (send, library) => async () => {
  const module = library && (await import(library));
  const payloads = Array.from({ length: 251 }, (_, index) => Buffer.alloc(PAYLOAD_SIZE, index));
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return async () => {
    const received = receive(server);
    const socket = connect(server.address().port, '127.0.0.1').resume();
    await once(socket, 'connect');
    await send(socket, (frame) => payloads[frame % payloads.length], module);
    return { amount: FRAMES, digest: await received };
  };
};

/** Joins each length and payload, which is faster than a write for each. */
function framed(payload) {
  const frame = Buffer.allocUnsafe(4 + payload.length);
  frame.set(payload, frame.writeUInt32BE(payload.length));
  return frame;
}

export default [
  {
    name: '100,000 frames of 64 B to a socket',
    warmups: 4,
    unit: 'frames/s',
    contenders: {
      'await writeFrame': sender(async (socket, payloadOf, { BufferedWriter }) => {
        const out = new BufferedWriter(socket);
        for (let frame = 0; frame < FRAMES; frame++) await out.writeFrame(payloadOf(frame));
        await out.close();
      }, '@x/bytebuf'),
      'await writeMessage': sender(async (socket, payloadOf, { BufferedWriter }) => {
        const out = new BufferedWriter(socket);
        for (let frame = 0; frame < FRAMES; frame++) {
          const payload = payloadOf(frame);
          await out.writeMessage((buf) => buf.writeUint32(payload.length).writeBytes(payload));
        }
        await out.close();
      }, '@x/bytebuf'),
      'socket.write, corked throughout': sender((socket, payloadOf) => {
        socket.cork();
        for (let frame = 0; frame < FRAMES; frame++) socket.write(framed(payloadOf(frame)));
        socket.end();
      }),
      'socket.write, corked until it is full': sender(async (socket, payloadOf) => {
        socket.cork();
        for (let frame = 0; frame < FRAMES; frame++) {
          if (socket.write(framed(payloadOf(frame)))) continue;
          socket.uncork();
          await once(socket, 'drain');
          socket.cork();
        }
        socket.end();
      }),
    },
    targets: [
      { of: 'await writeFrame', over: 'socket.write, corked throughout', atLeast: 1.5 },
      { of: 'await writeFrame', over: 'socket.write, corked until it is full', atLeast: 1.5 },
      { of: 'await writeMessage', over: 'socket.write, corked until it is full', atLeast: 1.1 },
    ],
  },
];
