// For sibling packages. No promise to users, but released siblings must keep working.
export type { BufferChunks } from './adapters/buffer-reader.ts';
export { OnDemand } from './adapters/on-demand/on-demand.ts';
export { RelayReader } from './adapters/relay-reader.ts';
export { RelayWriter } from './adapters/relay-writer.ts';
export { prepareReader } from './adapters/to-reader.ts';
export { prepareWriter } from './adapters/to-writer.ts';
export { transfer, type TransferSink } from './adapters/transfer.ts';
export { iterate } from './base/iterate.ts';
export { leaveAtNextByte } from './base/origins.ts';
export { PollingReader } from './base/polling-reader.ts';
export { SerialReader } from './base/serial-reader.ts';
export { type FlushTurn, SerialWriter, type SinkWatcher } from './base/serial-writer.ts';
export { Alarm } from './cancel/alarm.ts';
export { Condition } from './cancel/condition.ts';
export { nextTick, nextTurn } from './cancel/event-loop.ts';
export { awaitTeardown } from './cancel/await-teardown.ts';
export { SerialQueue, type Turn } from './cancel/serial-queue.ts';
export { TimeSlice } from './cancel/time-slice.ts';
export { throwIfCancelled, waitFor } from './cancel/wait.ts';
export { closedError, isInterruption, overLimit, passThrough } from './errors.ts';
export { bindContext } from './support/async-context.ts';
export { characterBoundary, concatBytes, plainBytes } from './support/bytes.ts';
export {
  badNumber,
  checkBytes,
  checkDuration,
  checkInteger,
  checkLimit,
  checkOptional,
  checkOptions,
  wrongType,
} from './support/check.ts';
export { Fifo, type FifoEntry } from './support/fifo.ts';
export { Transport } from './support/transport.ts';
