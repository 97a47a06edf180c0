import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { formatBytes } from '../terminal/progress.ts';
import { serveFolder } from './server.ts';
import { tour } from './tour.ts';

const repository = fileURLToPath(new URL('../../..', import.meta.url));

async function serve(folder: string): Promise<void> {
  const entries = readdirSync(folder, { withFileTypes: true });
  const example = entries.find((entry) => entry.isFile() && !entry.name.startsWith('.'));
  const limits = { maxConnections: 4, bytesPerSecond: 5_000_000, idleTimeout: 10_000 };
  const { port } = await serveFolder(folder, limits);
  console.log(
    `Serving ${folder} to ${limits.maxConnections} clients at a time, at ` +
      `${formatBytes(limits.bytesPerSecond)}/s in all. Stop it with Ctrl-C. Try:\n\n` +
      `  curl -o /dev/null "http://127.0.0.1:${port}/${encodeURIComponent(example?.name ?? 'FILE')}"\n`,
  );
}

const [flag, folder, ...rest] = process.argv.slice(2).filter((argument) => argument !== '--');
try {
  if (flag === undefined) {
    process.exitCode = (await tour(repository)) ? 0 : 1;
  } else if (flag === '--serve' && rest.length === 0) {
    // pnpm runs scripts in the repository, and says in INIT_CWD where the user is.
    await serve(folder ? resolve(process.env.INIT_CWD ?? '', folder) : repository);
  } else {
    throw new Error('Usage: demo [--serve [folder]]');
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
