import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const timeOf = (specifier, name) => `
  const start = performance.now();
  const { ${name} } = await import('${specifier}');
  console.log(JSON.stringify([performance.now() - start, typeof ${name}]));`;

/** Each round is a new process, which has imported nothing before. */
const importing = (specifier, name) => async () => async () => {
  const args = ['--input-type=module', '--eval', timeOf(specifier, name)];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    cwd: import.meta.dirname,
  });
  const [ms, digest] = JSON.parse(stdout);
  return { metrics: { ms }, digest };
};

export default [
  {
    name: 'importing',
    contenders: {
      '@x/peek': importing('@x/peek', 'PeekReader'),
      '@x/bytebuf': importing('@x/bytebuf', 'ByteBuf'),
      'smart-buffer': importing('smart-buffer', 'SmartBuffer'),
    },
    targets: [
      { of: '@x/peek', over: 'smart-buffer', metric: 'ms', atMost: 3 },
      { of: '@x/bytebuf', over: 'smart-buffer', metric: 'ms' },
    ],
  },
];
