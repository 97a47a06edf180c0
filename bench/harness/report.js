import { median } from './measure.js';

const figure = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const [label, ...cells] of rows) {
    const columns = cells.map((cell, column) => cell.padStart(widths[column + 1]));
    console.log(`  ${[label.padEnd(widths[0]), ...columns].join('   ')}`);
  }
}

function printTarget({ unit }, results, { of, over, metric = unit, atLeast, atMost }) {
  // A ratio is taken within each round, as a shared machine's speed changes from one to the next.
  const inRound = (name, round) => (name ? results[name].rounds[round].metrics[metric] : 1);
  const value = median(results[of].rounds.map((_, i) => inRound(of, i) / inRound(over, i)));
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const bounds = [];
  if (atLeast !== undefined) bounds.push(`at least ${atLeast}`);
  if (atMost !== undefined) bounds.push(`at most ${atMost}`);
  const subject = `${of}${over ? ` / ${over}` : ''}${metric === unit ? '' : `, ${metric}`}`;
  const verdict = bounds.length > 0 ? ` (${bounds.join(', ')}: ${met ? 'met' : 'MISSED'})` : '';
  console.log(`  ${subject}: ${Number(value.toPrecision(4))}${over ? 'x' : ''}${verdict}`);
}

/** Prints a workload's medians, then its ratios and targets. */
export function printResults(workload, results) {
  const entries = Object.entries(results);
  const names = [...new Set(entries.flatMap(([, { metrics }]) => Object.keys(metrics)))];
  const cells = (metrics) =>
    names.map((name) => (name in metrics ? figure.format(metrics[name]) : ''));
  printTable([['', ...names], ...entries.map(([name, { metrics }]) => [name, ...cells(metrics)])]);
  for (const target of workload.targets ?? []) printTarget(workload, results, target);
}
