import type { Duplex } from 'node:stream';

export function sendFrame(socket: Duplex, message: Buffer): void {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(message.length);
  socket.write(Buffer.concat([length, message]));
}

/** Frames by plain `'data'` events, so that these fixtures use none of the code under test. */
export function onFrame(socket: Duplex, listener: (message: Buffer) => void): void {
  let chunks: Buffer[] = [];
  let buffered = 0;
  socket.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    buffered += chunk.length;
    while (buffered >= 4) {
      const end = 4 + Buffer.concat(chunks, 4).readUInt32BE();
      if (buffered < end) return;
      const all = Buffer.concat(chunks);
      chunks = [all.subarray(end)];
      buffered -= end;
      listener(all.subarray(4, end));
    }
  });
}
