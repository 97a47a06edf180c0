// For sibling packages. No promise to users, but released siblings must keep working.
export { RelayReader } from './adapters/relay-reader.ts';
export { RelayWriter } from './adapters/relay-writer.ts';
export { OWN_READER, prepareReader, putBackUnread } from './adapters/to-reader.ts';
export { prepareWriter, toSerialWriter } from './adapters/to-writer.ts';
export { transfer } from './adapters/transfer.ts';
export { iterate } from './base/iterate.ts';
export { leaveAtNextByte, whenReleased } from './base/origins.ts';
export { PollingReader } from './base/polling-reader.ts';
export { SerialReader } from './base/serial-reader.ts';
export { SerialWriter, type SinkWatcher, WRITE_SLICE } from './base/serial-writer.ts';
export { Alarm, now } from './cancel/alarm.ts';
export { Breather, nextMicrotask, nextTask, nextTick, nextTurn } from './cancel/breather.ts';
export { Condition } from './cancel/condition.ts';
export { awaitTeardown } from './cancel/grace.ts';
export { PatientAlarm } from './cancel/patient-alarm.ts';
export { SerialQueue, type Turn } from './cancel/serial-queue.ts';
export { throwIfCancelled, waitFor } from './cancel/wait.ts';
export { turnIsLong } from './cancel/yielding.ts';
export {
  cancellationError,
  closedError,
  isInterruption,
  isPassedThrough,
  overLimit,
  passThrough,
  unexpectedEnd,
} from './errors.ts';
export { bindContext } from './support/async-context.ts';
export {
  characterBoundary,
  concatBytes,
  detachedError,
  plainBytes,
  totalLength,
} from './support/bytes.ts';
export {
  badNumber,
  checkBytes,
  checkCallback,
  checkDuration,
  checkFlag,
  checkInteger,
  checkLimit,
  checkOptions,
  checkSignal,
  checkWaitOptions,
  wrongType,
} from './support/check.ts';
export { Fifo, type FifoEntry } from './support/fifo.ts';
export { hasMethods } from './support/has-methods.ts';
export { noop } from './support/noop.ts';
