import { basename } from 'node:path';
import { formatBytes, progressBar } from '../terminal/progress.ts';
import type { Download } from './download.ts';

function label({ protocol, file }: Download, index: number): string {
  const name = basename(file?.name ?? '(nothing)').slice(0, 19);
  return `${String(index + 1).padStart(2)} ${protocol.padEnd(6)} ${name.padEnd(19)}`;
}

function liveRow(download: Download, index: number): string {
  const { received, file, bytesPerSecond, state } = download;
  const bar = progressBar(received / (file?.size ?? Infinity), 14);
  const rate = bytesPerSecond ? `${formatBytes(bytesPerSecond)}/s` : '';
  const figures = formatBytes(received).padStart(9) + rate.padStart(11);
  return `${label(download, index)} ${bar}${figures}  ${state}`;
}

function redrawBars(downloads: readonly Download[]): () => void {
  let rewind = '';
  return () => {
    // A row that wraps would throw the count of lines off.
    const rows = downloads
      .map(liveRow)
      .map((row) => row.slice(0, (process.stdout.columns || 80) - 1));
    process.stdout.write(`${rewind}${rows.map((row) => `${row}\x1b[K\n`).join('')}`);
    rewind = `\x1b[${rows.length}A`;
  };
}

function printChanges(downloads: readonly Download[]): () => void {
  const start = performance.now();
  const printed = downloads.map(() => 0);
  return () => {
    const time = `${((performance.now() - start) / 1000).toFixed(1)} s`;
    for (const [index, download] of downloads.entries()) {
      for (const state of download.states.slice(printed[index])) {
        const received = formatBytes(download.received).padStart(9);
        console.log(`${time} ${label(download, index)}${received}  ${state}`);
      }
      printed[index] = download.states.length;
    }
  };
}

/** Shows bars on a terminal and plain lines in a pipe, until the returned function is called. */
export function display(downloads: readonly Download[]): () => void {
  const update = process.stdout.isTTY ? redrawBars(downloads) : printChanges(downloads);
  const timer = setInterval(update, 80);
  update();
  return () => {
    clearInterval(timer);
    update();
  };
}
