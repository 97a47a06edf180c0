import { ByteBuf } from '@x/bytebuf';
import { toWriter, type Writer } from '@x/core';
import { PeekReader } from '@x/peek';
import { createReadStream } from 'node:fs';
import net from 'node:net';
import { findInside } from './folder.ts';
import { FrameType, PREFACE, sendFrame } from './frame-protocol.ts';

/** Serves the files in `folder` over the binary protocol. */
export function frameFileServer(folder: string): net.Server {
  return net.createServer({ allowHalfOpen: true }, (socket) => {
    converse(folder, socket).catch(() => socket.destroy());
  });
}

async function converse(folder: string, socket: net.Socket): Promise<void> {
  const reader = new PeekReader(socket, { maxFrameLength: 4096 });
  const writer = toWriter(socket);
  await reader.skip(PREFACE.length);
  for await (const bytes of reader.frames()) {
    const frame = ByteBuf.wrap(bytes);
    if (frame.readUint8() !== FrameType.Get) throw new Error('Expected a Get frame');
    await sendFile(writer, folder, frame.readString(frame.readableBytes));
  }
  await writer.close();
}

async function sendFile(writer: Writer, folder: string, name: string): Promise<void> {
  const file = await findInside(folder, name);
  if (!file) return sendFrame(writer, FrameType.Missing);

  await sendFrame(writer, FrameType.Size, (frame) => frame.writeVarUint(file.size));
  for await (const chunk of createReadStream(file.path)) {
    await sendFrame(writer, FrameType.Data, (frame) => frame.writeBytes(chunk));
  }
}
