import { BufferedWriter } from '@x/bytebuf';
import { AbortError, sleep } from '@x/core';
import { stallGuard } from '@x/idle-conn';
import { type Cursor, PeekReader } from '@x/peek';
import net from 'node:net';
import { frame, FrameType, PREFACE, sendFrame } from './frame-protocol.ts';

/** What a client reports as it goes. */
export interface Observer {
  onBytes(bytes: Uint8Array): void;
  onState(state: string): void;
}

export type Client = (port: number, name: string, observer: Observer) => Promise<void>;

export const overHttp: Client = async (port, name, observer) => {
  const path = name.split('/').map(encodeURIComponent).join('/');
  const response = await fetch(`http://127.0.0.1:${port}/${path}`);
  if (!response.ok) throw new Error(`${name}: status ${response.status}`);
  for await (const chunk of stallGuard(response, { stallTimeout: 5_000 })) observer.onBytes(chunk);
};

function connect(port: number): net.Socket {
  const socket = net.connect(port, '127.0.0.1');
  socket.write(PREFACE);
  return socket;
}

async function receive(reader: PeekReader, type: number, signal?: AbortSignal): Promise<Cursor> {
  const next = await reader.readMessage(frame, { signal });
  if (next?.type !== type) throw new Error(`Expected a frame of type ${type}, got ${next?.type}`);
  return next.payload;
}

/** A client of the binary protocol. It cancels its read once it has `cancelAt` of the file. */
export function overFrames(cancelAt = Infinity): Client {
  return async (port, name, observer) => {
    const socket = connect(port);
    await using reader = new PeekReader(socket);
    await sendFrame(new BufferedWriter(socket), FrameType.Get, (buf) => buf.writeString(name));
    const size = (await receive(reader, FrameType.Size)).readVarUint();

    let received = 0;
    const controller = new AbortController();
    const receiveRest = async (signal?: AbortSignal): Promise<void> => {
      while (received < size) {
        const next = receive(reader, FrameType.Data, signal);
        if (received >= size * cancelAt) controller.abort();
        const bytes = (await next).next(Infinity);
        received += bytes.length;
        observer.onBytes(bytes);
      }
    };
    try {
      await receiveRest(controller.signal);
    } catch (error) {
      if (!(error instanceof AbortError)) throw error;
      observer.onState('cancelled');
      await sleep(400);
      // The same reader: however much of a frame the cancelled read had, none of it is lost.
      observer.onState('carrying on');
      await receiveRest();
    }
  };
}

/** Takes a place and then says nothing, until the server drops it. */
export const silent: Client = async (port, _name, observer) => {
  await using reader = new PeekReader(connect(port));
  observer.onState('silent');
  await reader.read();
};
