import { dirname, join, relative, sep } from 'node:path';
import { rolldown } from 'rolldown';
import { writeFiles } from './commands.js';
import { root } from './workspace.js';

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
  // For bundlers. Some keep an unused class that has a symbol for a key, but all drop unused files.
  { format: 'esm', entryFileNames: 'modules/[name].js', preserveModules: true },
];

/** Writes each form of `inputs`, the sources by entry name, into `dist`. */
export async function writeBundles(dist, inputs, { codeSplitting, ...options }) {
  const bundle = await rolldown({
    input: inputs,
    platform: 'neutral',
    transform: { target: 'es2022' },
    // It would leave bare imports behind, of which bundlers warn.
    optimization: { inlineConst: false },
    ...options,
  });
  // The sources are shipped beside the maps.
  const maps = { sourcemap: true, sourcemapExcludeSources: true };
  for (const form of FORMS) {
    const chunks = form.preserveModules ? {} : { codeSplitting };
    await bundle.write({ dir: dist, comments: { jsdoc: false }, ...maps, ...chunks, ...form });
  }
  await bundle.close();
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
