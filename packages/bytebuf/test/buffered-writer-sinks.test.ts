import { BufferedWriter, type Sink } from '@x/bytebuf';
import { writerConformance } from '@x/testing';
import { afterTest, sinkKinds, spentSinkConformance } from '@x/testing/streams';

writerConformance('a BufferedWriter of a Node stream', {
  inMemory: true,
  open: (sink) => new BufferedWriter(sink.asNodeStream()),
});
writerConformance('a BufferedWriter of a Web stream', {
  inMemory: true,
  open: (sink) => new BufferedWriter(sink.asWebStream()),
});

/** Some streams show that they are over only when they are written to, which a `flush` does. */
function flushingEachWrite(sink: Sink) {
  const out = new BufferedWriter(sink);
  return {
    write: (bytes: Uint8Array) => out.write(bytes).then(() => out.flush()),
    close: () => out.close(),
    abort: () => out.abort(),
  };
}

for (const kind of sinkKinds) {
  if (!kind.showsNothing) spentSinkConformance(kind, flushingEachWrite);
  // The suite writes random bytes, which are no archive.
  if (kind.encode) continue;
  writerConformance(`a BufferedWriter of ${kind.name}`, {
    open: async (sink) => new BufferedWriter(await kind.into(sink.asNodeStream(), afterTest)),
    inMemory: kind.inMemory,
    departures: {
      abortsSink: 'What it is piped into does not notice.',
      ...(!kind.carriesErrors && { sinkError: 'An error does not cross the wire.' }),
    },
  });
}
