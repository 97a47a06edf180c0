import { toReader } from '@x/core';
import { finishedReaderConformance, readerConformance } from '@x/testing';
import { afterTest, sourceKinds, spentSourceConformance } from '@x/testing/streams';
import { Readable } from 'node:stream';

for (const kind of sourceKinds) {
  if (!kind.showsNothing) spentSourceConformance(kind, toReader);
  if (kind.needsAll) {
    finishedReaderConformance(kind.name, {
      open: async (chunks) => toReader(await kind.over(Readable.from(chunks), afterTest)),
    });
    continue;
  }
  readerConformance(kind.name, {
    over: (source) => kind.over(source.asNodeStream(), afterTest),
    wrap: toReader,
    departures: {
      closesSource: 'What is piped into it does not notice.',
      ...(!kind.carriesErrors && { sourceError: 'An error does not cross the wire.' }),
    },
  });
}
