import { BufferedWriter } from '@x/bytebuf';
import { PeekReader } from '@x/peek';
import { createReadStream } from 'node:fs';
import net from 'node:net';
import { findInside } from './folder.ts';
import { frame, FrameType, PREFACE, sendFrame } from './frame-protocol.ts';

/** Serves the files in `folder` over the binary protocol. */
export function frameFileServer(folder: string): net.Server {
  return net.createServer({ allowHalfOpen: true }, (socket) => {
    converse(folder, socket).catch(() => socket.destroy());
  });
}

async function converse(folder: string, socket: net.Socket): Promise<void> {
  const reader = new PeekReader(socket, { maxMessageLength: 4096 });
  const out = new BufferedWriter(socket);
  await reader.skip(PREFACE.length);
  for await (const { type, payload } of reader.messages(frame)) {
    if (type !== FrameType.Get) throw new Error('Expected a Get frame');
    await sendFile(out, folder, payload.readString(payload.remaining));
  }
  await out.close();
}

async function sendFile(out: BufferedWriter, folder: string, name: string): Promise<void> {
  const file = await findInside(folder, name);
  if (!file) return sendFrame(out, FrameType.Missing);

  await sendFrame(out, FrameType.Size, (buf) => buf.writeVarUint(file.size));
  for await (const chunk of createReadStream(file.path)) {
    await sendFrame(out, FrameType.Data, (buf) => buf.writeBytes(chunk));
  }
}
