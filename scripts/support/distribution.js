import { readdirSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { rolldown } from 'rolldown';
import { writeFiles } from './commands.js';
import { packages, root } from './workspace.js';

const FORMS = [
  // What Node loads, for `import` and `require` alike. Each further file would slow its start.
  { format: 'esm', entryFileNames: '[name].js', chunkFileNames: 'chunks/[name].js' },
  // For loaders that know only CommonJS, such as Jest's.
  {
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: 'chunks/[name].cjs',
    strict: true,
  },
];
const ON_DEMAND = '.on-demand.ts';

/** Writes each form of `inputs`, the sources by entry name, into `dist`. All lie under `rootDir`. */
export async function writeBundles(dist, inputs, rootDir, { codeSplitting, ...options }) {
  const forms = FORMS.map((form) => ({ ...form, codeSplitting }));
  await write(dist, { input: inputs, ...options }, forms);

  // For bundlers. Some keep an unused class that has a symbol for a key, but all drop unused files.
  const modules = { format: 'esm', entryFileNames: 'modules/[name].js', preserveModules: true };
  const { variants, plugin } = onDemandVariants(rootDir);
  await write(dist, { input: { ...inputs, ...variants }, plugins: [plugin], ...options }, [
    modules,
  ]);
}

async function write(dist, options, forms) {
  const bundle = await rolldown({
    platform: 'neutral',
    transform: { target: 'es2022' },
    // It would leave bare imports behind, of which bundlers warn.
    optimization: { inlineConst: false },
    ...options,
  });
  // The sources are shipped beside the maps.
  const maps = { sourcemap: true, sourcemapExcludeSources: true };
  for (const form of forms) {
    await bundle.write({ dir: dist, comments: { jsdoc: false }, ...maps, ...form });
  }
  await bundle.close();
}

/**
 * A file `a.ts` may have a variant, `a.on-demand.ts`, that loads its code by `import()`. Both are
 * built, and a static import of `a.ts` becomes one of `#modules/a`. The `imports` of package.json then
 * give the variant to a bundler that has the condition `x-on-demand`.
 */
function onDemandVariants(rootDir) {
  const nameOf = (file) => relative(rootDir, file).replaceAll(sep, '/').replace(/\.ts$/, '');
  const files = packages
    .map(({ folder }) => join(folder, 'src'))
    .filter((src) => src.startsWith(rootDir))
    .flatMap((src) => readdirSync(src, { recursive: true }).map((name) => join(src, name)))
    .filter((file) => file.endsWith(ON_DEMAND))
    .flatMap((file) => [file, file.replace(ON_DEMAND, '.ts')]);
  const plugin = {
    name: 'on-demand',
    resolveId(specifier, importer) {
      if (!importer || importer.endsWith(ON_DEMAND)) return null;
      const file = join(dirname(importer), specifier);
      if (!files.includes(file)) return null;
      return { id: `#modules/${nameOf(file)}`, external: true, moduleSideEffects: false };
    },
  };
  return { variants: Object.fromEntries(files.map((file) => [nameOf(file), file])), plugin };
}

/**
 * Gives each entry its two declaration files. Both lead to the one set that tsc has put in
 * `dist/types`, or a class with private members would be two types. That set counts as CommonJS,
 * which both kinds of module can import.
 */
export function writeTypeEntries(dist, inputs, rootDir) {
  const files = { 'types/package.json': { type: 'commonjs' } };
  for (const [name, source] of Object.entries(inputs)) {
    const types = join(dist, 'types', relative(rootDir, source)).replace(/\.ts$/, '.js');
    const entry = `export * from '${specifierOf(join(dist, name), types)}';\n`;
    files[`${name}.d.ts`] = files[`${name}.d.cts`] = entry;
  }
  writeFiles(dist, files);
}

export function specifierOf(importer, file) {
  return relative(dirname(importer), file)
    .replaceAll(sep, '/')
    .replace(/^(?!\.)/, './');
}

export const TSC = [process.execPath, join(root, 'node_modules/typescript/bin/tsc')];
