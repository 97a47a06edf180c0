import type { WaitOptions } from '@x/core';
import { concatBytes, overLimit, SerialQueue } from '@x/core/internal';
import type { Store } from '../store/store.ts';
import { cutBefore, isSelfSynchronizing, wholeLength } from '../text/boundaries.ts';
import { Decoding } from '../text/decoding.ts';
import type { LineFormat } from '../text/line-format.ts';
import { LineSplitter } from '../text/line-splitter.ts';
import { peekMark, sourceMarks } from '../text/marks.ts';
import { TextLines } from '../text/text-lines.ts';
import { TEXT_SAMPLE_BYTES } from '../text/text-type.ts';
import { ScanMemo } from '../window/scan-memo.ts';
import { StepRunner } from '../window/step-runner.ts';
import { StreamWindow } from '../window/stream-window.ts';
import { StoreReader } from './forward-reader.ts';
import type { TextSteps } from './text-reader.ts';

/** Text from the start of a store. Its lines are `PeekReader`'s, in more encodings. */
export class ForwardText implements TextSteps {
  readonly #store: Store;
  readonly #format: LineFormat;
  readonly #queue = new SerialQueue('reader');
  readonly #window: StreamWindow;
  readonly #steps: StepRunner;
  readonly #lines: TextLines;
  readonly #memo: ScanMemo;
  #decoding: Decoding | undefined;
  /** The start of the source, as far as `readText` has given it. */
  #head: Uint8Array = new Uint8Array(0);

  constructor(store: Store, format: LineFormat) {
    this.#store = store;
    this.#format = format;
    const window = (this.#window = new StreamWindow(new StoreReader(store, {})));
    this.#steps = new StepRunner(window, this.#queue);
    this.#lines = new TextLines(window, new LineSplitter(window));
    this.#memo = new ScanMemo(window);
  }

  readText(options?: WaitOptions): Promise<string | null> {
    return this.#steps.run(options, () => {
      const decoding = this.#takeMark();
      return decoding && this.#takeText(decoding);
    });
  }

  readLine(options?: WaitOptions): Promise<string | null> {
    return this.#steps.run(options, () => this.#takeMark() && this.#lines.next(this.#format));
  }

  close(): Promise<void> {
    this.#queue.close();
    return this.#window.close();
  }

  #takeMark(): Decoding | undefined {
    this.#store.throwIfClosed();
    if (this.#decoding) return this.#decoding;
    const mark = peekMark(this.#window, sourceMarks(this.#format));
    if (mark === undefined) return undefined;
    if (mark) this.#lines.resume(mark);
    this.#window.pos += mark?.size ?? 0;
    return (this.#decoding = new Decoding(mark, this.#format));
  }

  #takeText(decoding: Decoding): string | null | undefined {
    const window = this.#window;
    for (;;) {
      const size = this.#measureText(decoding);
      if (!size) return size === 0 ? null : undefined;
      const { position } = window;
      // What comes before invalid bytes is given first.
      const invalidAt = decoding.findInvalid(window.view(size));
      const bytes = window.view(cutBefore(decoding.charset, window.view(size), invalidAt) || size);
      if (position === this.#head.length && position < TEXT_SAMPLE_BYTES) {
        const head = concatBytes([this.#head, bytes.subarray(0, TEXT_SAMPLE_BYTES - position)]);
        decoding.refuseUtf16(head, { line: 1, offset: 0 });
        this.#head = head;
      }
      const text = decoding.decode(bytes, 0, bytes.length, { offset: position });
      window.pos += bytes.length;
      this.#lines.resume(decoding.mark);
      if (text !== '') return text;
    }
  }

  /** The bytes of the whole characters that come next: 0 at the end. */
  #measureText({ charset }: Decoding): number | undefined {
    const window = this.#window;
    const { maxLineLength } = this.#format;
    do {
      const held = window.readableBytes;
      const size = wholeLength(charset, window.view(held), this.#memo.recall(charset));
      if (size > 0) return size;
      if (held > maxLineLength && !isSelfSynchronizing(charset)) {
        throw overLimit(`The line at offset ${window.position}`, maxLineLength, 'maxLineLength');
      }
      this.#memo.remember(charset, held);
    } while (window.grow());
    return window.atEnd() ? window.readableBytes : undefined;
  }
}
