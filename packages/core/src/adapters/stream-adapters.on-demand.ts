// stream-adapters.ts under `x-on-demand`. Most pages read only Web streams and bytes, so the other adapters
// are fetched when the first is needed.
import type { SerialWriter } from '../base/serial-writer.ts';
import type { NodeStream } from './node-streams/stream-state.ts';
import { LoadingReader } from './on-demand/loading-reader.ts';
import { LoadingWriter } from './on-demand/loading-writer.ts';
import { OnDemand } from './on-demand/on-demand.ts';
import type { KnownSink, StreamReader } from './stream-adapters.ts';

const adapters = /* @__PURE__ */ new OnDemand(() => import('./stream-adapters.ts'));

export function readNodeStream(stream: NodeStream): StreamReader {
  if (adapters.loaded) return adapters.loaded.readNodeStream(stream);
  const loading = adapters.load(stream, 'readable', (loaded) => loaded.readNodeStream(stream));
  return new LoadingReader(stream, loading);
}

export function writeSink(known: KnownSink): SerialWriter {
  if (adapters.loaded) return adapters.loaded.writeSink(known);
  const loading = adapters.load(known.sink, 'writable', (loaded) => loaded.writeSink(known));
  return new LoadingWriter(loading);
}
