import { join } from 'node:path';
import { rolldown } from 'rolldown';
import { root } from './workspace.js';

/** The conditions of a bundler that has opted for loading on demand. */
export const ON_DEMAND = ['module', 'x-on-demand'];

/**
 * Bundles and minifies the module `source`, which may import the built packages. For a browser, an
 * import from `node:` is an error. Gives all `chunks` by file name, the code of those that load
 * `upFront` with `main.js` and not on demand, and the `files` that some of that code came from.
 * By default it resolves the packages as Vite, webpack and esbuild do.
 */
export async function bundle(source, platform, conditionNames = ['module']) {
  const input = join(root, 'scripts/bundled-entry.js');
  const entry = {
    name: 'entry',
    resolveId(id, importer) {
      if (platform === 'browser' && id.startsWith('node:')) {
        throw new Error(`${importer} imports ${id}`);
      }
      return id === input ? id : null;
    },
    load: (id) => (id === input ? source : null),
  };
  const build = await rolldown({
    input,
    platform,
    tsconfig: false,
    resolve: { conditionNames: [...conditionNames, platform] },
    plugins: [entry],
    // Such as an import that was not found, which would only make the bundle smaller.
    onLog: (level, log, report) => report(log.code === 'UNRESOLVED_IMPORT' ? 'error' : level, log),
  });
  const { output } = await build.generate({
    format: 'esm',
    minify: true,
    entryFileNames: 'main.js',
  });
  await build.close();
  const chunks = new Map(output.map((chunk) => [chunk.fileName, chunk]));
  const upFront = new Set([chunks.get('main.js')]);
  for (const { imports } of upFront) {
    for (const name of imports) if (chunks.has(name)) upFront.add(chunks.get(name));
  }
  return {
    chunks,
    upFront: [...upFront].map(({ code }) => code),
    files: [...upFront].flatMap(({ modules }) =>
      Object.keys(modules).filter((id) => modules[id].renderedLength > 0),
    ),
  };
}
