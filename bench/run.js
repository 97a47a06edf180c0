import { readdir } from 'node:fs/promises';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { measure } from './harness/measure.js';
import { printResults } from './harness/report.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string' },
    sittings: { type: 'string' },
    only: { type: 'string', default: '' },
  },
});

const folder = new URL('suites/', import.meta.url);
const suites = (await readdir(folder)).filter((f) => f.endsWith('.js')).map((f) => f.slice(0, -3));
const unknown = positionals.find((name) => !suites.includes(name));
const isCount = (text = '1') => /^[1-9]\d*$/.test(text);
if (unknown || !isCount(values.rounds) || !isCount(values.sittings)) {
  console.error(
    `Usage: bench [${suites.join(' | ')}]... [--only <text>] [--rounds <count>] [--sittings <count>]`,
  );
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores, ${cpus()[0]?.model}`);
for (const suite of positionals.length > 0 ? positionals : suites) {
  const { href } = new URL(`${suite}.js`, folder);
  const { default: workloads } = await import(href);
  for (const workload of workloads.filter(({ name }) => name.includes(values.only))) {
    const rounds = Number(values.rounds ?? workload.rounds ?? 21);
    const sittings = Number(values.sittings ?? workload.sittings ?? 1);
    const { warmups = 2 } = workload;
    console.log(`\n${suite}: ${workload.name} (median of ${rounds * sittings})`);
    const results = await measure(href, workload, { rounds, warmups, sittings });
    printResults(workload, results);
    await workload.after?.(results);
  }
}
