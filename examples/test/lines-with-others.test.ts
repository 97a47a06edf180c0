import { copy } from '@x/ctxio';
import { stallGuard } from '@x/idle-conn/stall';
import { PeekReader, TimeoutError } from '@x/peek';
import { cut, ScriptedSink, ScriptedSource, textOf, useFakeClock } from '@x/testing';
import { describe, expect, it, vi } from 'vitest';

const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from(text, (rune) => rune.codePointAt(0)!).buffer);

it('hides the late LF of a header from a copy that timed out and resumes', async () => {
  const source = new ScriptedSource().push('HEADER\r');
  const reader = new PeekReader(source);
  expect(await reader.readLine()).toBe('HEADER');
  const sink = new ScriptedSink();
  const stream = sink.asWebStream();
  const resumable = { preventAbort: true, preventCancel: true };
  await expect(copy(reader, stream, { ...resumable, timeout: 5 })).rejects.toThrow(TimeoutError);
  source.push('\nbody').end();
  await copy(reader, stream, resumable);
  expect(textOf(sink.bytes)).toBe('body');
});

describe.each([
  ['UTF-8', (text: string) => Buffer.from(text)],
  ['UTF-16LE', (text: string) => Buffer.from(text, 'utf16le')],
  ['UTF-16BE', (text: string) => Buffer.from(text, 'utf16le').swap16()],
  ['UTF-32LE', utf32],
  ['UTF-32BE', (text: string) => utf32(text).swap32()],
])('%s under stallGuard', (_name, save) => {
  const encode = (text: string) => new Uint8Array(save(`\ufeff${text}`));

  it.each(['one\r\ntwo', 'one\rtwo', 'zero\r\none\r\ntwo', 'one\r\u0a0a\u0100'])(
    'has the lines of %j wherever it stalls',
    async (text) => {
      useFakeClock();
      const bytes = encode(text);
      for (let at = 1; at < bytes.length; at++) {
        const source = new ScriptedSource().push(bytes.slice(0, at));
        const reader = new PeekReader(stallGuard(source, { stallTimeout: 5 }));
        let stalls = 0;
        const next = (): Promise<string | null> =>
          reader.readLine().catch(() => (stalls++, next()));
        reader.track();
        const lines = (async () => {
          const list = [];
          for (let line; (line = await next()) !== null;) list.push(line);
          return list;
        })();
        await vi.advanceTimersByTimeAsync(200);
        source.push(...cut(bytes.slice(at), () => 1)).end();
        await vi.advanceTimersByTimeAsync(200);
        expect([await lines, stalls > 0]).toEqual([text.split(/\r\n?/), true]);
        expect([reader.position, reader.stopTrack()]).toEqual([bytes.length, bytes]);
      }
    },
  );
});
