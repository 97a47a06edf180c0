import { join } from 'node:path';
import { rolldown } from 'rolldown';
import { root } from './workspace.js';

/**
 * Bundles and minifies the module `source`, which may import the built packages. For a browser, an
 * import from `node:` is an error. Gives the code, and the files that some of it came from.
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
    resolve: { conditionNames },
    plugins: [entry],
  });
  const { output } = await build.generate({ format: 'esm', minify: true, codeSplitting: false });
  await build.close();
  const [{ code, modules }] = output;
  return { code, files: Object.keys(modules).filter((id) => modules[id].renderedLength > 0) };
}
