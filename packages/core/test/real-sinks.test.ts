import { toWriter } from '@x/core';
import { writerConformance } from '@x/testing';
import { afterTest, sinkKinds, spentSinkConformance } from '@x/testing/streams';

for (const kind of sinkKinds) {
  if (!kind.showsNothing) spentSinkConformance(kind, toWriter);
  // The suite writes random bytes, which are no archive. The comparison with pipeline covers those.
  if (kind.encode) continue;
  writerConformance(kind.name, {
    open: async (sink) => toWriter(await kind.into(sink.asNodeStream(), afterTest)),
    inMemory: kind.inMemory,
    departures: {
      abortsSink: 'What it is piped into does not notice.',
      ...(!kind.carriesErrors && { sinkError: 'An error does not cross the wire.' }),
    },
  });
}
