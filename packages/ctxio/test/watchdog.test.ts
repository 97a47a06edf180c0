import { copy, type Sink, teeWriter, TimeoutError, Watchdog, watchdogWriter } from '@x/ctxio';
import {
  listen,
  LOOPBACK,
  rejectionOf,
  ScriptedSink,
  textOf,
  until,
  useFakeClock,
  utf8,
  writerConformance,
} from '@x/testing';
import { once } from 'node:events';
import http from 'node:http';
import { describe, expect, it, vi } from 'vitest';

// It keeps no bytes, so it is held to the contract where it is used: beside a sink that does.
writerConformance('watchdogWriter, teed', {
  inMemory: true,
  open: (sink) => teeWriter([sink.asWebStream(), watchdogWriter(new Watchdog(Infinity))]),
});

const downloads = {
  'a teed sink': (response: Response, sink: Sink, dog: Watchdog) =>
    copy(response, teeWriter([sink, watchdogWriter(dog)]), { signal: dog.signal }),
  onProgress: (response: Response, sink: Sink, dog: Watchdog) =>
    copy(response, sink, { signal: dog.signal, onProgress: () => dog.reset() }),
};

describe.each(Object.entries(downloads))('one Watchdog, pushed back by %s,', (_, download) => {
  async function start() {
    const server = http.createServer();
    const url = `http://${LOOPBACK}:${await listen(server)}`;
    useFakeClock();
    const dog = new Watchdog(1_000);
    const sink = new ScriptedSink();
    const fetching = fetch(url, { signal: dog.signal });
    const failure = rejectionOf(
      fetching.then((reply) => download(reply, sink.asNodeStream(), dog)),
    );
    const [, response] = await once(server, 'request');
    return { dog, sink, failure, response: response as http.ServerResponse };
  }

  it('covers the wait for an answer', async () => {
    const { failure } = await start();
    await vi.advanceTimersByTimeAsync(1_000);
    expect(await failure).toBeInstanceOf(TimeoutError);
  });

  it('lets a slow download go on, and ends it when it stalls', async () => {
    const { dog, sink, failure, response } = await start();
    for (let count = 1; count <= 5; count++) {
      await vi.advanceTimersByTimeAsync(999);
      response.write('a');
      await until(() => sink.bytes.length === count);
    }
    expect(dog.signal.aborted).toBe(false);
    await vi.advanceTimersByTimeAsync(1_000);
    expect(await failure).toBeInstanceOf(TimeoutError);
    expect(await failure).toMatchObject({ bytesWritten: 5 });
    expect([textOf(sink.bytes), sink.aborts]).toEqual(['aaaaa', 1]);
  });
});

describe('watchdogWriter', () => {
  it('leaves the watchdog running when it closes', async () => {
    useFakeClock();
    const dog = new Watchdog(100);
    const writer = watchdogWriter(dog);
    vi.advanceTimersByTime(60);
    await writer.write(utf8('a'));
    await writer.close();
    expect(dog.remaining).toBe(100);
  });

  it('names a bad argument', () => {
    expect(() => watchdogWriter(100 as never)).toThrow(/^watchdog must be a Watchdog/);
  });
});
