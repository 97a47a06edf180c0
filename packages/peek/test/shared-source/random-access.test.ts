import { AbortError, ClosedError, TimeoutError, UnexpectedEndError } from '@x/peek';
import {
  collect,
  digestOf,
  rejectionOf,
  seededBytes,
  textOf,
  turns,
  until,
  utf8,
} from '@x/testing';
import { describe, expect, it, vi } from 'vitest';
import { BLOCK, randomAccessTo, share } from './fixtures.ts';

/** Answers only when the test says so. */
function slowSource() {
  const answers: ((bytes: Uint8Array) => void)[] = [];
  const signals: AbortSignal[] = [];
  const readAt = (_offset: number, _length: number, { signal }: { signal: AbortSignal }) => {
    signals.push(signal);
    return new Promise<Uint8Array>((resolve) => answers.push(resolve));
  };
  return { size: 3, readAt, close: vi.fn<() => void>(), answers, signals };
}

describe('a random-access object', () => {
  const bytes = seededBytes(4 * BLOCK);

  it('is asked only for the blocks needed, once each', async () => {
    const source = randomAccessTo(bytes);
    const shared = share(source);
    await shared.readAt(3 * BLOCK + 5, 1);
    expect(source.offsets).toEqual([3 * BLOCK]);
    await Promise.all([collect(shared.reader()), collect(shared.reader()), shared.readAll()]);
    expect(source.offsets).toEqual([3 * BLOCK, 0, BLOCK, 2 * BLOCK]);
  });

  it('has the least recently used block forgotten past maxMemoryBytes', async () => {
    const source = randomAccessTo(bytes);
    const shared = share(source, { maxMemoryBytes: 2 * BLOCK });
    for (const block of [0, 1, 0, 2, 0, 1]) await shared.readAt(block * BLOCK, 1);
    expect(source.offsets).toEqual([0, BLOCK, 2 * BLOCK, BLOCK]);
  });

  it('may answer at once, from an array that it reuses', async () => {
    const scratch = new Uint8Array(BLOCK);
    const readAt = (offset: number) => {
      scratch.set(bytes.subarray(offset, offset + BLOCK));
      return scratch;
    };
    const shared = share({ size: bytes.length, readAt }, { maxMemoryBytes: 0 });
    const blocks = await Promise.all([0, 1, 2, 3].map((i) => shared.readAt(i * BLOCK, BLOCK)));
    expect(digestOf(Buffer.concat(blocks))).toBe(digestOf(bytes));
  });

  it('has the answer to a cancelled read kept for the next', async () => {
    const source = slowSource();
    const reader = share(source).reader();
    await expect(reader.read({ timeout: 2 })).rejects.toThrow(TimeoutError);
    source.answers[0]!(utf8('abc'));
    expect(textOf(await reader.read())).toBe('abc');
    expect(source.answers).toHaveLength(1);
  });

  it('is aborted and closed once, and its late answer reaches no other source', async () => {
    const source = slowSource();
    const shared = share(source);
    const read = rejectionOf(shared.readAll());
    await vi.waitUntil(() => source.answers.length, { interval: 1, timeout: 30_000 });
    await Promise.all([shared.close(), shared.close()]);
    expect(await read).toBeInstanceOf(ClosedError);
    expect([source.signals[0]!.aborted, source.close.mock.calls.length]).toEqual([true, 1]);

    const next = share([utf8('new')]);
    await next.size();
    source.answers[0]!(utf8('old'));
    expect(textOf(await next.readAll())).toBe('new');
  });

  it('has its error passed on, and is tried again by the next call', async () => {
    const failure = new Error('503');
    const readAt = vi.fn(async () => utf8('abc')).mockRejectedValueOnce(failure);
    const reader = share({ size: 3, readAt }).reader();
    expect(await rejectionOf(reader.read())).toBe(failure);
    expect(textOf(await reader.read())).toBe('abc');
  });

  it('is not believed when it gives too little, too much or no bytes', async () => {
    const short = { ...randomAccessTo(utf8('ab')), size: 3 };
    await expect(share(short).readAll()).rejects.toThrow(UnexpectedEndError);
    await expect(share({ size: 1, readAt: () => utf8('ab') }).readAll()).rejects.toThrow(/gave 2/);
    await expect(share({ size: 1, readAt: () => 1 as never }).readAll()).rejects.toThrow(/readAt/);
    expect(() => share({ ...short, size: NaN })).toThrow(/source\.size/);
  });
});

describe('a read of the source that does not answer', () => {
  it('is aborted once nobody waits for it, and the next call asks afresh', async () => {
    const source = slowSource();
    const shared = share(source);
    await expect(shared.readAt(0, 3, { timeout: 2 })).rejects.toThrow(TimeoutError);
    expect(source.signals[0]!.aborted).toBe(true);
    const retry = shared.readAt(0, 3);
    await until(() => source.answers.length === 2, 1000);
    source.answers[1]!(utf8('abc'));
    expect(textOf(await retry)).toBe('abc');
  });

  it('goes on while someone else waits for it', async () => {
    const source = slowSource();
    const shared = share(source);
    const leaving = new AbortController();
    const [first, second] = [shared.readAt(0, 3, leaving), shared.readAt(0, 3)];
    await turns();
    leaving.abort();
    await expect(first).rejects.toThrow(AbortError);
    expect(source.signals.map(({ aborted }) => aborted)).toEqual([false]);
    source.answers[0]!(utf8('abc'));
    expect(textOf(await second)).toBe('abc');
  });

  it('is not joined after a call has timed out on it, though another still waits', async () => {
    const source = slowSource();
    const shared = share(source);
    const patient = shared.readAt(0, 3);
    await expect(shared.readAt(0, 3, { timeout: 2 })).rejects.toThrow(TimeoutError);
    const retry = shared.readAt(0, 3);
    await until(() => source.answers.length === 2, 1000);
    source.answers[1]!(utf8('abc'));
    expect([textOf(await patient), textOf(await retry)]).toEqual(['abc', 'abc']);
    expect(source.signals[0]!.aborted).toBe(true);
  });

  it('serves the retry if it answers after all, and keeps what came before it', async () => {
    const source = slowSource();
    const shared = share(source);
    const first = shared.readAt(0, 3, { timeout: 2 });
    await expect(first).rejects.toThrow(TimeoutError);
    source.answers[0]!(utf8('a'));
    await turns(2);
    await expect(shared.readAt(0, 3, { timeout: 2 })).rejects.toThrow(TimeoutError);
    const retry = shared.readAt(0, 3);
    await until(() => source.answers.length === 3, 1000);
    source.answers[1]!(utf8('bc'));
    expect(textOf(await retry)).toBe('abc');
  });

  it('does not fail the retry by rejecting at its abort', async () => {
    const readAt = vi.fn(async () => utf8('abc'));
    readAt.mockImplementationOnce(async (_offset, _length, { signal }) => {
      await until(() => signal.aborted && readAt.mock.calls.length === 2, 1000);
      throw signal.reason;
    });
    readAt.mockImplementationOnce(() =>
      until(() => readAt.mock.settledResults[0]?.type === 'rejected').then(() => utf8('abc')),
    );
    const shared = share({ size: 3, readAt });
    await expect(shared.readAt(0, 3, { timeout: 2 })).rejects.toThrow(TimeoutError);
    expect(textOf(await shared.readAt(0, 3))).toBe('abc');
  });

  it('is cancelled in a Reader too', async () => {
    const chunks = [utf8('abc')];
    const read = vi.fn(async () => chunks.shift() ?? null);
    read.mockImplementationOnce(
      ({ signal }) =>
        new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason))),
    );
    const shared = share({ read, close: async () => {}, async *[Symbol.asyncIterator]() {} });
    await expect(shared.readAll({ timeout: 2 })).rejects.toThrow(TimeoutError);
    expect(read.mock.calls[0][0].signal.aborted).toBe(true);
    expect(textOf(await shared.readAll())).toBe('abc');
  });
});

describe('a long read', () => {
  const bytes = seededBytes(160 * BLOCK);

  /** Gives up at the call that would take it past `budget`, as a timeout does on a slow link. */
  function slowLink() {
    const link = { size: bytes.length, budget: Infinity, controller: undefined, lengths: [] };
    const readAt = async (offset, length, { signal }) => {
      link.lengths.push(length);
      if ((link.budget -= length) >= 0) return bytes.subarray(offset, offset + length);
      link.controller.abort();
      await until(() => signal.aborted);
      throw signal.reason;
    };
    return Object.assign(link, { readAt });
  }

  it.each([1, 30])('gets further with each retry that has time for %i blocks', async (blocks) => {
    const link = slowLink();
    const shared = share(link);
    let got;
    for (let tries = 2 + 128 / blocks; !got && tries > 0; tries--) {
      Object.assign(link, { budget: blocks * BLOCK, controller: new AbortController() });
      got = await shared.readAt(0, 64 * BLOCK, link.controller).catch(() => undefined);
    }
    expect(got && digestOf(got)).toBe(digestOf(bytes.subarray(0, 64 * BLOCK)));
  });

  it('takes few calls, also after one was given up', async () => {
    const link = Object.assign(slowLink(), { budget: 0, controller: new AbortController() });
    const shared = share(link);
    await expect(shared.readAt(0, bytes.length, link.controller)).rejects.toThrow(AbortError);
    Object.assign(link, { budget: Infinity, lengths: [] });
    expect(digestOf(await shared.readAll())).toBe(digestOf(bytes));
    expect(link.lengths.length).toBeLessThan(10);
  });

  it('does not hold up a short one inside it, and is shared with a long one', async () => {
    const source = randomAccessTo(bytes);
    let answer;
    const readAt = vi
      .fn((offset, length) => source.readAt(offset, length))
      .mockImplementationOnce(() => new Promise((resolve) => (answer = resolve)));
    const shared = share({ size: bytes.length, readAt });
    const long = [shared.readAt(0, bytes.length), shared.readAt(0, bytes.length)];
    await turns();
    const short = await shared.readAt(150 * BLOCK, 3 * BLOCK, { timeout: 5_000 });
    expect(digestOf(short)).toBe(digestOf(bytes.subarray(150 * BLOCK, 153 * BLOCK)));
    answer(bytes);
    for (const got of await Promise.all(long)) expect(digestOf(got)).toBe(digestOf(bytes));
    expect(readAt).toHaveBeenCalledTimes(2);
  });

  it('works on a source that refuses more than a block, and soon stops asking for more', async () => {
    let refusals = 0;
    const readAt = (offset, length) => {
      if (length <= BLOCK) return bytes.subarray(offset, offset + length);
      throw new RangeError(`Refusal ${++refusals}`);
    };
    expect(digestOf(await share({ size: bytes.length, readAt }).readAll())).toBe(digestOf(bytes));
    expect(refusals).toBe(2);
  });

  it('fails if a single block does too', async () => {
    const readAt = vi.fn(() => Promise.reject(new Error('503')));
    await expect(share({ size: bytes.length, readAt }).readAll()).rejects.toThrow('503');
    expect(readAt.mock.calls.map(([, length]) => length)).toEqual([bytes.length, BLOCK]);
  });
});
