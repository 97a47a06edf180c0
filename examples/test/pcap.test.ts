import { chunkings } from '@x/testing';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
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
  await expect(requestsOf(hex('0a0d0d0a'))).rejects.toThrow(/pcapng.*convert/);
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
