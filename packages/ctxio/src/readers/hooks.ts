import type { Bytes, Source, SourceReader } from '@x/core';
import {
  bindContext,
  Condition,
  passThrough,
  RelayReader,
  type Turn,
  wrongType,
} from '@x/core/internal';

/**
 * Runs `hook` once, ahead of the first read of `source`. Other reads wait for it. Its error fails
 * one read only: the first, or the next if that was cancelled meanwhile.
 */
export function before(source: Source, hook: () => unknown): SourceReader {
  return new BeforeReader(source, new HookRunner(hook));
}

/**
 * Runs `hook` at each read that meets the end of `source`, and waits for it. Its error replaces
 * the end for that read. It does not run at an error of the source, or at `close`.
 */
export function after(source: Source, hook: () => unknown): SourceReader {
  return new AfterReader(source, new HookRunner(hook));
}

/** Calls a hook for a read. A hook cannot be cancelled, so the next read takes over the wait. */
class HookRunner {
  readonly #hook: () => unknown;
  readonly #settled = new Condition();
  #started = false;
  #outcome: 'done' | { readonly error: unknown } | undefined;

  constructor(hook: () => unknown) {
    if (typeof hook !== 'function') throw wrongType('hook', 'a function', hook);
    this.#hook = bindContext(hook);
  }

  /** Whether a call has begun whose outcome no read has had yet. */
  get started(): boolean {
    return this.#started;
  }

  async run(turn: Turn): Promise<void> {
    if (!this.#started) void this.#call();
    while (!this.#outcome) await this.#settled.wait(turn);
    const outcome = this.#outcome;
    this.#started = false;
    this.#outcome = undefined;
    if (outcome !== 'done') throw outcome.error;
  }

  async #call(): Promise<void> {
    const hook = this.#hook;
    this.#started = true;
    try {
      await hook();
      this.#outcome = 'done';
    } catch (error) {
      this.#outcome = { error: passThrough(error) };
    }
    this.#settled.notify();
  }
}

class BeforeReader extends RelayReader {
  #hook: HookRunner | undefined;

  constructor(source: Source, hook: HookRunner) {
    super(source);
    this.#hook = hook;
  }

  protected override pollChunk(max: number): Bytes | null | undefined {
    return this.#hook ? undefined : this.source.tryRead(max);
  }

  protected async nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    try {
      await this.#hook?.run(turn);
    } finally {
      if (!this.#hook?.started) this.#hook = undefined;
    }
    return this.source.read({ signal: turn.signal, max });
  }
}

class AfterReader extends RelayReader {
  readonly #hook: HookRunner;

  constructor(source: Source, hook: HookRunner) {
    super(source);
    this.#hook = hook;
  }

  protected override pollChunk(max: number): Bytes | undefined {
    return this.source.tryRead(max) ?? undefined;
  }

  protected async nextChunk(max: number, turn: Turn): Promise<Bytes | null> {
    const chunk = await this.source.read({ signal: turn.signal, max });
    if (chunk === null) await this.#hook.run(turn);
    return chunk;
  }
}
