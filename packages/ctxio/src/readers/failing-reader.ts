import { BaseReader, type SourceReader } from '@x/core';

/** A Reader whose every read fails with `error`. Put last in `concat`, it forbids a clean end. */
export function failingReader(error: unknown): SourceReader {
  return new FailingReader(error);
}

class FailingReader extends BaseReader {
  readonly #error: unknown;

  constructor(error: unknown) {
    super();
    this.#error = error;
  }

  protected pull(): never {
    throw this.#error;
  }
}
