// Compares each entry's API with its listing in api/, and wants TSDoc on every export.
// `--update` records the listings.
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { check, scratchFolder } from './support/commands.js';
import { packages, root } from './support/workspace.js';

const update = process.argv.includes('--update');
const reportFolder = join(root, 'api');
mkdirSync(reportFolder, { recursive: true });

function extract({ folder }, { specifier, stem }) {
  const types = join(folder, 'dist/types', `${stem}.d.ts`);
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    types: ['node'],
  };
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [types] } },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: specifier.slice('@x/'.length).replaceAll('/', '-'),
        reportFolder,
        reportTempFolder: scratchFolder(),
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  });
  const problems = [];
  const { apiReportChanged } = Extractor.invoke(config, {
    localBuild: update,
    messageCallback(message) {
      message.handled = true;
      if (message.logLevel === 'error') problems.push(message.formatMessageWithLocation(root));
    },
  });
  if (apiReportChanged && !update) problems.push('It has changed. If it should, run `pnpm api`.');
  const listing = readFileSync(config.reportTempFilePath, 'utf8');
  for (const [, declaration] of listing.matchAll(/^\/\/ @public \(undocumented\)\n(export .*)/gm)) {
    problems.push(`No TSDoc: ${declaration}`);
  }
  if (problems.length > 0) throw new Error(problems.join('\n'));
}

for (const subject of packages) {
  for (const entry of subject.entries) {
    await check(`the API of ${entry.specifier}`, () => extract(subject, entry));
  }
}
