import { Cursor, type Decoder, IoError, PeekReader } from '@x/peek';
import { utf8 } from '@x/testing';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { frame } from '../src/demo/frame-protocol.ts';
import { message as dnsMessage } from '../src/dns/message.ts';
import { brokerPacket } from '../src/mqtt/packets.ts';
import { backendMessage } from '../src/postgres/messages.ts';
import { reply } from '../src/redis/resp.ts';
import { tlsRecord } from '../src/tls/records.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const DECODER =
  /^function (\w+)\(input: ReadableBuf[^]*?^}|^const (\w+) = \(input: ReadableBuf.*/gm;

/** The decoders that a page or a doc comment declares, with the types taken from their first line. */
function decodersIn(path: string): [string, Decoder<unknown>][] {
  const text = readFileSync(root + path, 'utf8').replace(/^ +\* ?/gm, '');
  return [...text.matchAll(DECODER)].map(([source, declared, assigned]) => {
    const name = declared ?? assigned;
    const plain = source
      .replace(': ReadableBuf', '')
      .replace(/\): .* \{$/m, ') {')
      .replaceAll(/(const \w+): \w+\[\]/g, '$1');
    // oxlint-disable-next-line no-implied-eval -- The code under test is in the docs.
    return [`${name} of ${path}`, new Function('Cursor', `${plain}; return ${name}`)(Cursor)];
  });
}

const documents = execFileSync('git', ['ls-files', '*.md', 'packages/*/src/*.ts'], { cwd: root })
  .toString()
  .split('\n')
  .filter((path) => path && !path.startsWith('api/'));
const documented = documents.flatMap(decodersIn);
const examples = Object.entries({
  frame,
  brokerPacket,
  backendMessage,
  reply,
  tlsRecord,
  dnsMessage,
});

const greedyInputs = {
  'nested counts': utf8('*30000000\r\n'.repeat(40)),
  'a count past any array': utf8('*9000000000\r\n'),
  'deep nesting': utf8('*1\r\n'.repeat(50_000)),
  'a long string': utf8('$9000000000\r\n'),
  'the largest numbers': new Uint8Array(12).fill(0xff),
  'a row of many fields': Uint8Array.of(0x44, 0, 0, 0, 6, 0xff, 0xff),
};

it('finds the decoders of the docs', () => {
  expect(documented.map(([name]) => name)).toEqual(
    expect.arrayContaining([
      'reply of README.md',
      'question of docs/guides/protocols.md',
      'entry of packages/peek/src/readers/peek-reader.ts',
    ]),
  );
});

describe.each([...documented, ...examples])('%s', (_, decode) => {
  it.each(Object.entries(greedyInputs))('allocates nothing for %s', async (_name, bytes) => {
    const lengths: number[] = [];
    const from = Array.from.bind(Array);
    // In place of the allocation, which could end this process.
    vi.spyOn(Array, 'from').mockImplementation((items, map) => {
      if (items.length > bytes.length) throw new RangeError(String(lengths.push(items.length)));
      return from(items, map);
    });
    onTestFinished(() => void vi.restoreAllMocks());
    const outcome = await new PeekReader(bytes).readMessage(decode).catch((error) => error);
    const isClear = outcome instanceof IoError || outcome instanceof SyntaxError;
    expect({ lengths, unclear: outcome instanceof Error && !isClear && outcome }).toEqual({
      lengths: [],
      unclear: false,
    });
  });
});
