// For sibling packages. No promise to users, but released siblings must keep working.
export { bindContext } from './async-context.ts';
export { concatBytes, detachedError, encodeText, plainBytes, totalLength } from './bytes.ts';
export { Alarm, now } from './cancel/alarm.ts';
export { Breather, nextTask, nextTick } from './cancel/breather.ts';
export { Condition } from './cancel/condition.ts';
export { awaitTeardown } from './cancel/grace.ts';
export { SerialQueue, type Turn } from './cancel/serial-queue.ts';
export { throwIfCancelled, waitFor } from './cancel/wait.ts';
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
  describeValue,
  wrongType,
} from './check.ts';
export {
  cancellationError,
  closedError,
  isInterruption,
  isPassedThrough,
  overLimit,
  passThrough,
  unexpectedEnd,
} from './errors.ts';
export { Fifo, type FifoEntry } from './fifo.ts';
export { hasMethods } from './has-methods.ts';
export { noop } from './noop.ts';
export { iterate } from './read/iterate.ts';
export { leaveAtNextByte, whenReleased } from './read/origins.ts';
export { PollingReader } from './read/polling-reader.ts';
export { RelayReader } from './read/relay-reader.ts';
export { SerialReader } from './read/serial-reader.ts';
export { prepareReader, putBackUnread } from './read/to-reader.ts';
export { decodeRune, RUNE_INCOMPLETE, runeCodePoint, runeIsValid, runeSize } from './rune.ts';
export { transfer } from './transfer.ts';
export { RelayWriter } from './write/relay-writer.ts';
export { SerialWriter, type SinkWatcher, WRITE_SLICE } from './write/serial-writer.ts';
export { isBuffer, prepareWriter, toSerialWriter } from './write/to-writer.ts';
