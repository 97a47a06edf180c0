import type { WaitOptions } from '@x/core';
import { concatBytes, overLimit } from '@x/core/internal';
import { ByteReader } from '../readers/byte-reader.ts';
import { ScanMemo } from '../window/scan-memo.ts';
import type { LineFormat } from '../text/line-format.ts';
import { LineSplitter } from '../text/line-splitter.ts';
import { TextLines } from '../text/text-lines.ts';
import { StoreReader } from './forward-reader.ts';
import type { Store } from '../store/store.ts';
import { cutBefore, isSelfSynchronizing, wholeLength } from '../text/boundaries.ts';
import { Decoding } from '../text/decoding.ts';
import { findMark } from '../text/marks.ts';
import type { TextSteps } from './text-reader.ts';
import { TEXT_SAMPLE_BYTES } from '../text/text-type.ts';

/** Text from the start of a store. Its lines are `PeekReader`'s, in more encodings. */
export class ForwardText extends ByteReader implements TextSteps {
  readonly #store: Store;
  readonly #lines = new TextLines(this.window, new LineSplitter(this.window));
  readonly #memo = new ScanMemo(this.window);
  readonly #format: LineFormat;
  #decoding: Decoding | undefined;
  /** The start of the source, as far as `readText` has given it. */
  #head: Uint8Array = new Uint8Array(0);

  constructor(store: Store, format: LineFormat) {
    super(new StoreReader(store, {}), Infinity);
    this.#store = store;
    this.#format = format;
  }

  readText(options?: WaitOptions): Promise<string | null> {
    return this.run(options, () => {
      const decoding = this.#takeMark();
      return decoding && this.#takeText(decoding);
    });
  }

  readLine(options?: WaitOptions): Promise<string | null> {
    return this.run(options, () => {
      const decoding = this.#takeMark();
      if (!decoding) return undefined;
      const { position } = this.window;
      const line = this.#lines.next(this.#format);
      // After lines that were skipped, `position` is not this one's.
      return line && this.#lines.linesRead === 1 ? decoding.withoutMark(line, position) : line;
    });
  }

  #takeMark(): Decoding | undefined {
    this.#store.throwIfClosed();
    const { window } = this;
    while (!this.#decoding) {
      const grew = window.grow();
      const mark = findMark(window.view(window.readableBytes), !grew && window.atEnd());
      if (mark === undefined && !grew) return undefined;
      if (mark === undefined) continue;
      const decoding = (this.#decoding = new Decoding(mark, this.#format));
      if (decoding.marked) this.#lines.resume(decoding.marked);
      window.pos += decoding.start;
    }
    return this.#decoding;
  }

  #takeText(decoding: Decoding): string | null | undefined {
    const { window } = this;
    for (;;) {
      const size = this.#measureText(decoding);
      if (!size) return size === 0 ? null : undefined;
      const { position } = window;
      // What comes before invalid bytes is given first.
      const invalidAt = decoding.findInvalid(window.view(size));
      const bytes = window.view(cutBefore(decoding.charset, window.view(size), invalidAt) || size);
      if (position === this.#head.length && position < TEXT_SAMPLE_BYTES) {
        const head = concatBytes([this.#head, bytes.subarray(0, TEXT_SAMPLE_BYTES - position)]);
        decoding.refuseUtf16(head);
        this.#head = head;
      }
      const text = decoding.decode(bytes, position);
      window.pos += bytes.length;
      this.#lines.resume(decoding.marked);
      if (text !== '') return text;
    }
  }

  /** The bytes of the whole characters that come next: 0 at the end. */
  #measureText({ charset }: Decoding): number | undefined {
    const { window } = this;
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
