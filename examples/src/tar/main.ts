// Lists a tar archive, seeking past its files, or writes one of those to the standard output:
//   node examples/dist/tar/main.js backup.tar
//   node examples/dist/tar/main.js backup.tar notes/todo.txt
import { copy } from '@x/ctxio';
import { openShared } from '@x/peek/node';
import { entries } from './entries.ts';

const [archive, wanted] = process.argv.slice(2);
if (archive === undefined) {
  console.error('Usage: node examples/dist/tar/main.js ARCHIVE [PATH]');
  process.exit(2);
}

try {
  await using file = await openShared(archive);
  let found = wanted === undefined;
  for await (const { path, size, body } of entries(file.reader())) {
    if (wanted === undefined) console.log(size, path);
    if (path !== wanted) continue;
    await copy(body, process.stdout);
    found = true;
  }
  if (!found) throw new Error(`The archive has no ${wanted}`);
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
