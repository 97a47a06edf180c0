// A client opens with the preface. From then on both sides send frames: a 4-byte length, a type and
// a payload. Each Get is answered by Missing, or by Size and then Data until the file is complete.
import type { BufferedWriter, ByteBuf, ReadableBuf } from '@x/bytebuf';
import { Cursor } from '@x/peek';

export const PREFACE = 'FILES/1\n';

export const FrameType = { Get: 1, Missing: 2, Size: 3, Data: 4 } as const;

/** Reads one frame, as if all of its bytes were there. */
export function frame(input: ReadableBuf): { type: number; payload: Cursor } {
  const payload = new Cursor(input.readView(input.readUint32()));
  return { type: payload.readUint8(), payload };
}

/** Sends one frame. Those of one turn of the event loop go out together. */
export function sendFrame(
  out: BufferedWriter,
  type: number,
  writePayload?: (buf: ByteBuf) => unknown,
): Promise<void> {
  return out.writeMessage((buf) =>
    buf.writePrefixed('uint32', () => {
      buf.writeUint8(type);
      writePayload?.(buf);
    }),
  );
}
