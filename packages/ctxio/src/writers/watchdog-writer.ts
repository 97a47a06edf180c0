import type { Bytes, SinkWriter, Watchdog } from '@x/core';
import { SerialWriter, wrongType } from '@x/core/internal';
import { hasMethods } from '../has-methods.ts';

/**
 * A sink that discards its bytes and pushes `watchdog` back at each write. Tee it beside the real
 * sink. Closing it leaves the watchdog running, to cover the real sink's close as well.
 */
export function watchdogWriter(watchdog: Watchdog): SinkWriter {
  if (!hasMethods<Watchdog>(Object(watchdog), 'reset', 'stop', 'abort')) {
    throw wrongType('watchdog', 'a Watchdog', watchdog);
  }
  return new WatchdogWriter(watchdog);
}

class WatchdogWriter extends SerialWriter {
  protected override readonly keepsBytes: boolean = false;
  readonly #watchdog: Watchdog;

  constructor(watchdog: Watchdog) {
    super();
    this.#watchdog = watchdog;
  }

  protected give(bytes: Bytes): number {
    this.#watchdog.reset();
    return bytes.length;
  }

  protected closeSink(): void {}

  protected abortSink(): void {}
}
