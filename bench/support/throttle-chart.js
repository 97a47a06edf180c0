import { writeFile } from 'node:fs/promises';

const CHART = new URL('../../packages/throttle/benchmark.svg', import.meta.url);
const PANEL = { width: 200, height: 130, gap: 20, left: 50 };
const COLORS = { ours: '#0b7a5c', peer: '#b4532a', line: '#444' };

const round = (number) => Number(number.toFixed(1));

function text(x, y, words, attributes = '') {
  return `<text x="${round(x)}" y="${round(y)}"${attributes && ` ${attributes}`}>${words}</text>`;
}

/** Bars as multiples of the ideal, on a square-root scale so that 1 and 50 can both be read. */
function panel({ name, values, note }, column, top, { ticks, span }) {
  const { width, height } = PANEL;
  const left = PANEL.left + column * (width + PANEL.gap);
  const yOf = (value) => round(top + height * (1 - Math.sqrt(Math.min(value / ticks.at(-1), 1))));
  const step = width / values.length;
  const bars = values.map(
    (value, i) =>
      `M${round(left + i * step)} ${top + height}V${yOf(value)}h${round(step * 0.8)}V${top + height}`,
  );
  const grid = ticks.flatMap((tick) => {
    const style = tick === 1 ? `stroke="${COLORS.line}" stroke-dasharray="3 3"` : 'stroke="#ddd"';
    const line = `<path d="M${left} ${yOf(tick)}h${width}" ${style}/>`;
    return column > 0
      ? [line]
      : [line, text(left - 6, yOf(tick) + 4, `${tick}×`, 'text-anchor="end"')];
  });
  return [
    text(left, top - 8, `<tspan font-weight="bold">${name}</tspan> ${note}`),
    ...grid,
    `<path d="${bars.join('')}" fill="${column === 0 ? COLORS.ours : COLORS.peer}"/>`,
    text(left, top + height + 15, span[0]),
    text(left + width, top + height + 15, span[1], 'text-anchor="end"'),
  ];
}

/** Each row is `{ title, ticks, span, panels }`, and its first panel is ours. */
function drawChart(rows) {
  const columns = Math.max(...rows.map(({ panels }) => panels.length));
  const width = PANEL.left + columns * (PANEL.width + PANEL.gap);
  const rowHeight = PANEL.height + 85;
  const height = rows.length * rowHeight;
  const parts = rows.flatMap((row, index) => [
    text(PANEL.left, index * rowHeight + 24, row.title, 'font-size="14" font-weight="bold"'),
    ...row.panels.flatMap((each, column) => panel(each, column, index * rowHeight + 56, row)),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#222">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...parts,
    '</svg>\n',
  ].join('\n');
}

const rows = { downloads: undefined, rate: undefined, shares: undefined };

/**
 * A workload's `after`, which keeps its details as a row of the chart. That is drawn once all rows
 * are there. `row.labels` picks the contenders and names them; by default they are all shown.
 */
export function charted(key, row) {
  return async (results) => {
    const names = Object.keys(row.labels ?? results).filter((name) => name in results);
    const panels = names.map((name) => ({
      name: row.labels?.[name] ?? name,
      values: results[name].detail,
      note: row.note(results[name].metrics),
    }));
    rows[key] = { ...row, panels };
    if (Object.values(rows).every(Boolean)) await writeFile(CHART, drawChart(Object.values(rows)));
  };
}
