import { RingBuffer } from '@x/bytebuf';
import { readerConformance, writerConformance } from '@x/testing';
import { finished } from 'node:stream/promises';

readerConformance("a ring's reader", {
  over(source) {
    const { reader, writer } = new RingBuffer(1_001);
    writer.fillFrom(source).then(
      () => writer.close(),
      (error) => writer.abort(error),
    );
    return reader;
  },
  wrap: (reader) => reader,
  departures: { closesSource: 'A ring has a producer, not a source.' },
});

writerConformance("a ring's writer", {
  inMemory: true,
  open(sink) {
    const { reader, writer } = new RingBuffer(100_003);
    const stream = sink.asNodeStream();
    finished(stream).catch(() => {});
    reader.drainTo(stream).then(
      () => stream.end(),
      () => stream.destroy(),
    );
    return writer;
  },
  departures: { sinkError: 'A ring has a consumer, not a sink.' },
});
