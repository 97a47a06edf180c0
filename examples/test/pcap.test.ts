import { chunkings, until, useFakeClock } from '@x/testing';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { printRequests } from '../src/pcap/print-requests.ts';

// tcpdump's capture of curl and a Node server, whose bodies hold lines that look like requests.
const path = fileURLToPath(new URL('fixtures/loopback.pcap', import.meta.url));
const capture = readFileSync(path);
const REQUESTS = [
  'GET /one',
  'GET /two?x=1',
  'POST /form',
  'POST /again',
  'PUT /chunked',
  'GET /last',
];

const packets: Buffer[] = [];
for (let at = 24; at < capture.length;) {
  const length = capture.readUInt32LE(at + 8);
  packets.push(capture.subarray(at + 16, (at += 16 + length)));
}

const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
const hex32 = (value: number) => value.toString(16).padStart(8, '0');

/** A big-endian pcap file with nanosecond timestamps. */
const fileOf = (frames: Buffer[], linkType = 1) =>
  Buffer.concat([
    hex(`a1b23c4d 00020004 00000000 00000000 00040000 ${hex32(linkType)}`),
    ...frames.flatMap((frame) => [hex('00'.repeat(8) + hex32(frame.length).repeat(2)), frame]),
  ]);

async function requestsOf(file: Uint8Array): Promise<string[]> {
  const lines: string[] = [];
  await printRequests(chunkings.random(file), (line) => lines.push(line));
  return lines.map((line) => line.replace(/^\S+ > \S+ | HTTP\/1\.1$/g, '')).sort();
}

function run(file: string) {
  const main = fileURLToPath(new URL('../dist/pcap/main.js', import.meta.url));
  return spawnSync(process.execPath, [main, file], { encoding: 'utf8' });
}

it('prints the requests of a real capture, with their addresses', () => {
  const { stdout, status } = run(path);
  const lines = stdout.trimEnd().split('\n');
  expect(lines[0]).toBe('127.0.0.1:38456 > 127.0.0.1:42707 GET /one HTTP/1.1');
  expect(lines.map((line) => line.split(' ').slice(3, 5).join(' '))).toEqual(REQUESTS);
  expect(status).toBe(0);
});

it('says what is wrong with a file that it cannot read', async () => {
  const { stderr, status } = run(fileURLToPath(import.meta.url));
  expect([stderr, status]).toEqual([expect.stringContaining('not a pcap file'), 1]);
  await expect(requestsOf(fileOf(packets, 105))).rejects.toThrow(/Link type 105/);
});

it('finds the same requests when packets are repeated and out of order', async () => {
  const syns = packets.filter((packet) => packet[47]! & 2);
  const shuffled = [...syns, ...packets.toReversed(), ...packets];
  expect(await requestsOf(fileOf(shuffled))).toEqual(REQUESTS.toSorted());
});

it('reports a dropped packet, and goes on with the next request', async () => {
  const dropped = packets.find((packet) => packet.includes('GET /one'))!;
  const lost = `(${dropped.length - dropped.indexOf('GET /one')} bytes lost)`;
  const rest = packets.filter((packet) => packet !== dropped);
  expect(await requestsOf(fileOf(rest))).toEqual([lost, ...REQUESTS.slice(1)].sort());
});

it('is not put off by bytes that are missing from a body', async () => {
  const cut = packets.map((packet) =>
    packet.includes('POST /') ? packet.subarray(0, -9) : packet,
  );
  expect(await requestsOf(fileOf(cut))).toEqual(REQUESTS.toSorted());
});

it('prints what came before the end of a file that was cut short', async () => {
  const lines: string[] = [];
  const printing = printRequests(capture.subarray(0, -5), (line) => lines.push(line));
  await expect(printing).rejects.toMatchObject({ code: 'ERR_UNEXPECTED_END' });
  expect(lines).toHaveLength(REQUESTS.length);
});

it.each([
  ['BSD loopback', 0, '02000000'],
  ['VLAN', 1, `${'00'.repeat(12)} 8100 0001 0800`],
  ['raw IP', 101, ''],
  ['Linux cooked', 113, `${'00'.repeat(14)} 0800`],
  ['Linux cooked v2', 276, `0800 ${'00'.repeat(18)}`],
])('reads %s frames', async (_name, linkType, header) => {
  const frames = packets.map((packet) => Buffer.concat([hex(header), packet.subarray(14)]));
  expect(await requestsOf(fileOf(frames, linkType))).toEqual(REQUESTS.toSorted());
});

it('reads IPv6', async () => {
  const frames = packets.map((packet) => {
    const tcp = packet.subarray(34);
    const addresses = '1'.padStart(32, '0').repeat(2);
    return Buffer.concat([hex(`60000000 ${hex32(tcp.length).slice(4)} 0640 ${addresses}`), tcp]);
  });
  const lines: string[] = [];
  await printRequests(fileOf(frames, 101), (line) => lines.push(line));
  expect(lines).toContain('[::1]:38456 > [::1]:42707 GET /one HTTP/1.1');
});

describe('a capture that began mid-connection', () => {
  const withoutSyns = packets.filter((packet) => !(packet[47]! & 2));

  it('starts no flow from an empty ACK', async () => {
    const acks = withoutSyns.filter((packet) => !packet.includes('HTTP/1.1'));
    const file = fileOf([...acks.toReversed(), ...withoutSyns]);
    expect(await requestsOf(file)).toEqual(REQUESTS.toSorted());
  });

  it('has its first segments put in order, also before a SYN that comes last', async () => {
    useFakeClock();
    expect(await requestsOf(fileOf(withoutSyns.toReversed()))).toEqual(REQUESTS.toSorted());
    const file = fileOf([...packets.toReversed(), ...packets]);
    expect(await requestsOf(file)).toEqual(REQUESTS.toSorted());
  });

  it('says how many bytes came too late to be put in front', async () => {
    const [one, two] = ['GET /one', 'GET /two'].map((start) =>
      packets.find((packet) => packet.includes(start))!,
    );
    const lines: string[] = [];
    async function* live() {
      yield fileOf([two!]);
      await until(() => lines.length > 0);
      yield fileOf([one!]).subarray(24);
    }
    await printRequests(live(), (line) => lines.push(line.replace(/^\S+ > \S+ /, '')));
    expect(lines).toEqual(['GET /two?x=1 HTTP/1.1', '(82 bytes came too late)']);
  });
});

describe('pcapng', () => {
  // The same packets as editcap and mergecap save them: a section with an Ethernet and a raw IP
  // interface, then one whose only interface is raw IP.
  const savedPath = fileURLToPath(new URL('fixtures/loopback.pcapng', import.meta.url));
  const saved = readFileSync(savedPath);

  function block(type: number, fields: string, data: Buffer = hex('')): Buffer {
    const body = Buffer.concat([hex(fields), data, Buffer.alloc(-data.length & 3)]);
    const length = hex32(body.length + 12);
    return Buffer.concat([hex(hex32(type) + length), body, hex(length)]);
  }
  const section = (version = 1) =>
    block(0x0a0d0d0a, `1a2b3c4d 000${version}0000 ${'ff'.repeat(8)}`);
  const device = (linkType: number, snapLength = 0) =>
    block(1, hex32(linkType << 16) + hex32(snapLength));
  const timeAndLengths = (frame: Buffer) => '00'.repeat(8) + hex32(frame.length).repeat(2);
  const enhanced = (frame: Buffer, id = 0) => block(6, hex32(id) + timeAndLengths(frame), frame);
  const requestsIn = (...blocks: Buffer[]) => requestsOf(Buffer.concat(blocks));

  it('gives what the pcap file gives, over several sections and interfaces', async () => {
    expect(run(savedPath)).toMatchObject({ stdout: run(path).stdout, status: 0 });
    expect(await requestsOf(saved)).toEqual(REQUESTS.toSorted());
  });

  it.each([
    ['enhanced', (frame: Buffer) => enhanced(frame)],
    ['simple', (frame: Buffer) => block(3, hex32(frame.length), frame)],
    ['obsolete', (frame: Buffer) => block(2, `0000 0007 ${timeAndLengths(frame)}`, frame)],
  ])('reads %s packet blocks, big-endian, among unknown ones', async (_name, wrap) => {
    const blocks = [section(), device(1), block(0xbad, '00000000'), ...packets.map(wrap)];
    expect(await requestsIn(...blocks)).toEqual(REQUESTS.toSorted());
  });

  it('follows a change of byte order between sections', async () => {
    const second = saved.indexOf('\n\r\r\n', 4);
    const rest = packets.slice(18).map((frame) => enhanced(frame));
    const requests = await requestsIn(saved.subarray(0, second), section(), device(1), ...rest);
    expect(requests).toEqual(REQUESTS.toSorted());
  });

  it('takes no padding of a simple block for bytes that were cut off', async () => {
    const frame = packets.find((packet) => packet.includes('GET /one'))!;
    const cut = block(3, hex32(frame.length), frame.subarray(0, 69));
    const requests = await requestsIn(section(), device(1, 69), cut);
    expect(requests).toEqual([`(${frame.length - 69} bytes lost)`]);
  });

  it('reports an interface that it cannot read after the requests on the others', async () => {
    const frames = packets.map((frame) => enhanced(frame, 1));
    const file = [section(), device(105), device(1), enhanced(hex('00')), ...frames];
    const lines: string[] = [];
    await expect(printRequests(file, (line) => lines.push(line))).rejects.toThrow(/Link type 105/);
    expect(lines).toHaveLength(REQUESTS.length);
  });

  it.each([
    [/byte-order magic/, block(0x0a0d0d0a, '00'.repeat(16))],
    [/version 2/, section(2)],
    [/offset 48 has an impossible length of 0/, hex('00'.repeat(12))],
    [/ends with another length/, hex('00000005 0000000c 00000010')],
    [/names interface 1/, enhanced(hex('00'), 1)],
    [/too short for its contents/, block(6, '00'.repeat(12) + hex32(99).repeat(2))],
    [/only 4 are left/, hex('0a0d0d0a')],
  ])('names the fault in a damaged file: %s', (message, last) =>
    expect(requestsIn(section(), device(1), last)).rejects.toThrow(message),
  );
});
