// Runs in the browser, and posts its outcome to the server that it came from.
import { ByteBuf } from '@x/bytebuf';
import { readAll } from '@x/ctxio';
import { stallGuard, TimeoutError } from '@x/idle-conn/stall';
import { PeekReader, SharedSource } from '@x/peek';
import { Pool } from '@x/pool';
import { Throttle } from '@x/throttle';
import { events } from '../../examples/dist/events/events.js';

async function readLines() {
  const start = performance.now();
  const guarded = stallGuard(await fetch('/lines'), { stallTimeout: 20_000 });
  const throttle = new Throttle({ bytesPerSecond: 1_000_000, burst: 10_000 });
  const lines = [];
  for await (const line of new PeekReader(throttle.reader(guarded)).lines()) lines.push(line);
  return { lines, elapsed: performance.now() - start };
}

async function stallThenFinish() {
  const response = await fetch('/halting');
  const guarded = stallGuard(response, { stallTimeout: 100, closeOnTimeout: false });
  const reader = new PeekReader(guarded);
  const stall = await reader
    .readLine()
    .catch((error) => error instanceof TimeoutError && error.kind);
  await reader.handBack();
  await fetch('/go-on');
  return { stall, text: ByteBuf.wrap(await readAll(response)).toString() };
}

async function readEvents() {
  const ours = [];
  for await (const event of events(await fetch('/events'))) ours.push(event);
  const source = new EventSource('/events');
  const browsers = [];
  source.onmessage = ({ type, data, lastEventId }) => browsers.push({ type, data, lastEventId });
  source.addEventListener('add', source.onmessage);
  await new Promise((resolve) => (source.onerror = resolve));
  source.close();
  return { events: { ours, browsers } };
}

async function seekInBlob() {
  const blob = new Blob([new Uint8Array(5e6), 'h\0i\0|rest']);
  const reader = new PeekReader(new SharedSource(blob).reader());
  reader.section(5e6);
  const section = await readAll(reader.sectionUntil('|r'));
  return { section: ByteBuf.wrap(section).toString('utf16le') };
}

function encodePooled() {
  const buf = new Pool().acquire(64);
  const pooled = buf.writeVarUint(300).writeString('é'.repeat(40)).toBytes().length;
  buf.release();
  return { pooled };
}

/** The drain is the first call to need an adapter of sinks, which is then fetched. */
async function loadOnDemand() {
  const buf = new ByteBuf();
  await buf.fillFrom(new Response('filled and drained'));
  const { readable, writable } = new TransformStream();
  const drained = new Response(readable).text();
  await buf.drainTo(writable);
  await writable.close();
  return { drained: await drained };
}

const work = async () => ({
  ...(await readLines()),
  ...(await stallThenFinish()),
  ...(await readEvents()),
  ...(await seekInBlob()),
  ...encodePooled(),
  ...(await loadOnDemand()),
});
const outcome = await work().catch((error) => ({ error: error.stack }));
await fetch('/outcome', { method: 'POST', body: JSON.stringify(outcome) });
