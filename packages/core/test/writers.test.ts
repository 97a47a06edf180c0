import { toWritableStream, toWriter } from '@x/core';
import { toNodeWritable } from '@x/core/node';
import { socketPair, writerConformance } from '@x/testing';
import { PassThrough, pipeline } from 'node:stream';

writerConformance('a Node Writable', {
  inMemory: true,
  open: (sink) => toWriter(sink.asNodeStream()),
});
writerConformance('a WritableStream', {
  inMemory: true,
  open: (sink) => toWriter(sink.asWebStream()),
});
writerConformance('toWritableStream', {
  inMemory: true,
  open: (sink) => toWriter(toWritableStream(sink.asNodeStream())),
});
writerConformance('toNodeWritable', {
  inMemory: true,
  open: (sink) => toWriter(toNodeWritable(sink.asWebStream())),
});
writerConformance('a PassThrough, which keeps chunks after calling back', {
  inMemory: true,
  open(sink) {
    const stream = new PassThrough();
    pipeline(stream, sink.asNodeStream(), () => {});
    return toWriter(stream);
  },
});
writerConformance('a hand-written Writer', {
  inMemory: true,
  open(sink) {
    const inner = toWriter(sink.asNodeStream());
    return toWriter({
      write: (bytes, options) => inner.write(bytes, options),
      close: (options) => inner.close(options),
      abort: (reason) => inner.abort(reason),
    });
  },
});
writerConformance('a socket', {
  async open(sink) {
    const [client, accepted] = await socketPair();
    pipeline(accepted, sink.asNodeStream(), () => {});
    return toWriter(client);
  },
  departures: {
    sinkError: 'An error does not cross the wire.',
    abortsSink: 'To its peer, a destroyed socket looks like one that was ended.',
  },
});
