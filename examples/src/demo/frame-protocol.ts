// A client opens with the preface. From then on both sides send frames: a 4-byte length, a type and
// a payload. Each Get is answered by Missing, or by Size and then Data until the file is complete.
import type { ByteBuf } from '@x/bytebuf';
import type { Writer } from '@x/core';
import { Pool } from '@x/pool';

export const PREFACE = 'FILES/1\n';

export const FrameType = { Get: 1, Missing: 2, Size: 3, Data: 4 } as const;

const pool = new Pool();

/** Sends one frame, built in pooled memory. */
export async function sendFrame(
  writer: Writer,
  type: number,
  writePayload?: (frame: ByteBuf) => unknown,
): Promise<void> {
  using frame = pool.acquire(1024);
  frame.writeUint32(0).writeUint8(type);
  writePayload?.(frame);
  frame.setUint32(0, frame.readableBytes - 4);
  await writer.write(frame.view());
}
