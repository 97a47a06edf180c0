import { ClosedError, concat, failingReader, readAll } from '@x/ctxio';
import {
  finishedReaderConformance,
  readerConformance,
  rejectionOf,
  ScriptedSource,
  temporaryFolder,
  textOf,
  until,
  utf8,
} from '@x/testing';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { holdsOn } from './streams.ts';

const failure = new Error('the disk is on fire');
const NO_BYTES = 'It has no bytes to give.';

readerConformance('concat', { wrap: (source) => concat([[], source, []]) });
finishedReaderConformance('concat of a source for each chunk', { open: concat });
finishedReaderConformance('failingReader', {
  open: () => failingReader(failure),
  departures: {
    delivers: NO_BYTES,
    alreadyAborted: NO_BYTES,
    order: NO_BYTES,
    stableBytes: NO_BYTES,
    earlyExit: NO_BYTES,
    preventCancel: NO_BYTES,
    arguments: NO_BYTES,
  },
});

describe('concat', () => {
  it('joins ab, an empty source and c, and does not read an ended source again', async () => {
    const sources = ['ab', '', 'c'].map((text) => new ScriptedSource().push(text).end());
    const pulls = sources.map((source) => vi.spyOn(source, 'next'));
    const reader = concat(sources);
    expect(textOf(await readAll(reader))).toBe('abc');
    expect(await reader.read()).toBeNull();
    expect(pulls.map(({ mock }) => mock.calls.length)).toEqual([2, 2, 2]);
  });

  it('is empty with no sources', async () => {
    expect(await concat([]).read()).toBeNull();
  });

  it('does not read a source before its turn, nor go past one that failed', async () => {
    const last = new ScriptedSource().push('c');
    const reader = concat([['a'], failingReader(failure), last]);
    expect(textOf(await reader.read())).toBe('a');
    expect([await rejectionOf(reader.read()), await rejectionOf(reader.read())]).toEqual([
      failure,
      failure,
    ]);
    expect(last.taken).toBe(0);
  });

  it('closes every source, also if one fails to close', async () => {
    const sources = [new ScriptedSource(), new ScriptedSource(), new ScriptedSource()];
    sources[0]!.return = () => Promise.reject(failure);
    expect(await rejectionOf(concat(sources).close())).toBe(failure);
    expect(sources.map(({ closes }) => closes)).toEqual([0, 1, 1]);
  });

  it('hands every source back', async () => {
    const sources = [
      new ScriptedSource().push('ab').asWebStream(),
      new ScriptedSource().asNodeStream(),
    ];
    const reader = concat(sources);
    await reader.read({ max: 1 });
    expect([await reader.handBack(), sources.flatMap(holdsOn)]).toEqual([1, []]);
  });

  it('takes bytes back across a seam and after its end', async () => {
    const reader = concat([['a'], ['bc']]);
    await reader.read();
    await reader.read({ max: 1 });
    reader.unread(utf8('ab'));
    expect(textOf(await readAll(reader))).toBe('abc');
    reader.unread(utf8('c'));
    expect(textOf(await readAll(reader))).toBe('c');
  });

  it('keeps the error of a file that fails to open for its turn', async () => {
    const missing = createReadStream(join(await temporaryFolder(), 'missing'));
    const reader = concat([['a'], missing]);
    await until(() => missing.closed);
    expect(textOf(await reader.read())).toBe('a');
    await expect(reader.read()).rejects.toMatchObject({ code: 'ENOENT' });
  });

  it('names a bad argument', () => {
    expect(() => concat(utf8('a') as never)).toThrow(/^sources must be an array/);
    expect(() => concat(['text' as never])).toThrow(/^source must not be a string/);
  });
});

describe('failingReader', () => {
  it('fails every read with the error itself, until it is closed', async () => {
    const reader = failingReader(failure);
    expect(await rejectionOf(reader.read())).toBe(failure);
    expect(() => reader.tryRead()).toThrow(failure);
    await reader.close();
    await expect(reader.read()).rejects.toThrow(ClosedError);
  });
});
