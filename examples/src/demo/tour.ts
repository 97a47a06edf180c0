import { sleep } from '@x/core';
import type { Socket } from 'node:net';
import { formatBytes } from '../terminal/progress.ts';
import { overFrames, overHttp, silent } from './clients.ts';
import { display } from './display.ts';
import { Download } from './download.ts';
import { findLargeFile, sample } from './samples.ts';
import { type Limits, serveFolder } from './server.ts';

const SECONDS = 5;

function plan(repository: string): Download[] {
  const large = sample(repository, findLargeFile(repository, 'node_modules') ?? 'pnpm-lock.yaml');
  const http = (name: string): Download => new Download('http', overHttp, sample(repository, name));
  const binary = (name: string): Download =>
    new Download('binary', overFrames(), sample(repository, name));
  return [
    new Download('binary', silent),
    new Download('binary', overFrames(0.5), large),
    new Download('http', overHttp, large),
    http('README.md'),
    binary('pnpm-lock.yaml'),
    new Download('binary', overFrames(), large),
    http('package.json'),
    binary('LICENSE'),
    http('pnpm-lock.yaml'),
  ];
}

/** Runs the downloads, and measures at the servers what the limits let happen. */
async function measure(repository: string, downloads: Download[], limits: Limits): Promise<Limits> {
  const measured = { maxConnections: 0, bytesPerSecond: 0, idleTimeout: 0 };
  const admittedAt = new Map<Socket, number>();
  const files = await serveFolder(repository, limits, (socket) => {
    measured.idleTimeout ||= performance.now() - admittedAt.get(socket)!;
  });
  for (const server of files.servers) {
    server.on('connection', (socket) => {
      admittedAt.set(socket, performance.now());
      const open = [...admittedAt.keys()].filter(({ destroyed }) => !destroyed);
      measured.maxConnections = Math.max(measured.maxConnections, open.length);
    });
  }

  const stopDisplay = display(downloads);
  const start = performance.now();
  await Promise.all(downloads.map((each, i) => sleep(i * 20).then(() => each.run(files.port))));
  const received = downloads.reduce((sum, each) => sum + each.received, 0);
  measured.bytesPerSecond = (received / (performance.now() - start)) * 1000;
  stopDisplay();
  files.close();
  return measured;
}

/** Moves the repository's files to more clients than the cap. Returns whether all went as it must. */
export async function tour(repository: string): Promise<boolean> {
  const downloads = plan(repository);
  const wanted = downloads.filter(({ file }) => file);
  const total = wanted.reduce((sum, { file }) => sum + file!.size, 0);
  const limits = {
    maxConnections: 3,
    bytesPerSecond: Math.round(total / SECONDS),
    idleTimeout: 1_500,
  };
  console.log(`${downloads.length} clients fetch ${formatBytes(total)} from one port.\n`);
  const measured = await measure(repository, downloads, limits);

  const count = (state: string): number =>
    downloads.filter(({ states }) => states.includes(state)).length;
  const rate = (value: number): string => `${formatBytes(value)}/s`;
  const time = (value: number): string => `${Math.round(value)} ms`;
  // A busy machine can make things slower or later than configured, but never faster or sooner.
  const rows = [
    ['connections at once', limits.maxConnections, measured.maxConnections, 0, 1, String],
    ['bandwidth', limits.bytesPerSecond, measured.bytesPerSecond, 0, 1.05, rate],
    ['silent client dropped', limits.idleTimeout, measured.idleTimeout, 0.95, Infinity, time],
    ['cancelled, carried on', 1, count('carrying on'), 1, 1, String],
    ['SHA-256 sums equal', wanted.length, count('verified'), 1, 1, String],
  ] as const;

  console.log(`\n${'configured'.padStart(34)}${'measured'.padStart(12)}`);
  const verdicts = rows.map(([name, expected, actual, lowest, highest, format]) => {
    const holds = actual >= expected * lowest && actual <= expected * highest;
    const figures = [expected, actual].map((value) => format(value).padStart(12)).join('');
    console.log(`${name.padEnd(22)}${figures}  ${holds ? 'ok' : 'MISMATCH'}`);
    return holds;
  });
  return verdicts.every(Boolean);
}
