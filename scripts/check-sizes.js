// Bundles each package whole, and one export of it alone, which must bring only what it needs.
// The sizes stand in docs/performance.md, and `--update` records them there.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundle, ON_DEMAND } from './support/bundle.js';
import { check } from './support/commands.js';
import { packages, root } from './support/workspace.js';

/** For each package: an export, and the files that have no business in its bundle. */
const SAMPLES = {
  core: ['Watchdog', /\/(base|adapters)\//],
  bytebuf: ['ByteBuf', /\/(ring|composite)\//],
  pool: ['Pool', /\/(ring|composite)\//],
  peek: ['PeekReader', /\/(shared-source|store|capture|ring|composite)\/|writer|cursor|look-ahead/],
  ctxio: ['readAll', /\/(upload|readers|writers|abortable)\/|(stream|to)-writer/],
  'idle-conn': ['stallGuard', /\/(watch|server)\/|writer/],
  'limit-listener': ['Limiter', /\/(server|shared|redis|cluster|base|adapters)\//],
  throttle: ['Throttle', /\/(server|shared|redis|cluster|node)\//],
};
/** The most kilobytes that a page loads for an export, before anything that loads on demand. */
const LIMITS = { ByteBuf: 16, Pool: 17.5, Throttle: 14.2, readAll: 10, PeekReader: 24.5 };
const RECORD = /(?<=<!-- sizes -->\n\n)[^]*?(?=\n\n<!-- \/sizes -->)/;
const DRIFT = 0.1;

/** Each file is compressed by itself, as a server would. */
const sizeOf = ({ upFront }) =>
  upFront.reduce((sum, code) => sum + gzipSync(code, { level: 9 }).length, 0) / 1000;
const kilobytes = (bundled) => `${sizeOf(bundled).toFixed(1)} kB`;

const rows = [
  '| package | whole main entry | one export | alone | up front, with `x-on-demand` |',
  '| --- | --: | --- | --: | --: |',
];
for (const { name, short, entries } of packages) {
  await check(`${name} shakes down`, async () => {
    for (const { specifier, portable } of entries) {
      const platform = portable ? 'browser' : 'node';
      await bundle(`export * from '${specifier}';`, platform);
      await bundle(`export * from '${specifier}';`, platform, ['import']);
      const { files } = await bundle(`import '${specifier}';`, platform);
      assert.deepEqual(files, [], `Importing nothing of ${specifier} must bundle nothing`);
    }
    const [sample, unwanted] = SAMPLES[short];
    const program = `import { ${sample} } from '${name}'; console.log(${sample});`;
    const forNode = await bundle(program, 'node');
    assert.deepEqual(
      forNode.files.filter((file) => unwanted.test(file.slice(file.lastIndexOf('/dist/')))),
      [],
    );
    const fromBundles = await bundle(program, 'node', ['import']);
    assert(sizeOf(fromBundles) < 1.05 * sizeOf(forNode), "Node's bundles shake down too");
    const platform = entries.find(({ stem }) => stem === 'index').portable ? 'browser' : 'node';
    const alone = await bundle(program, platform);
    assert.equal(alone.chunks.size, 1, 'By default nothing loads on demand');
    const upFront = await bundle(program, platform, ON_DEMAND);
    const limit = LIMITS[sample] ?? Infinity;
    assert(
      sizeOf(upFront) <= limit,
      `${sample} is ${sizeOf(upFront)} kB, over its limit of ${limit}`,
    );
    const whole = await bundle(`import * as all from '${name}'; console.log(all);`, platform);
    rows.push(
      `| \`${name}\` | ${kilobytes(whole)} | \`${sample}\` | ${kilobytes(alone)} | ${kilobytes(upFront)} |`,
    );
  });
}

await check('the recorded sizes are current', () => {
  const path = join(root, 'docs/performance.md');
  const [page, table] = [readFileSync(path, 'utf8'), rows.join('\n')];
  if (process.argv.includes('--update')) return writeFileSync(path, page.replace(RECORD, table));
  const sizesIn = (text) => text.match(/[\d.]+(?= kB)/g).map(Number);
  const recorded = sizesIn(RECORD.exec(page)[0]);
  const current = sizesIn(table).every((size, i) => Math.abs(size / recorded[i] - 1) <= DRIFT);
  assert(current, `Run \`pnpm sizes\`. They are now:\n${table}`);
});
