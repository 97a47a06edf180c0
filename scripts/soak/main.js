// pnpm soak [--seconds 60] [--cancels 20000] [--seed 1]. A 0 leaves that part out.
import { parseArgs } from 'node:util';
import { check } from '../support/commands.js';
import { soakCancels } from './cancels.js';
import { soakConnections } from './connections.js';
import { fuzzDecoders } from './fuzz.js';
import { soakProxy } from './proxy.js';

const { values } = parseArgs({
  options: {
    seconds: { type: 'string', default: '60' },
    cancels: { type: 'string', default: '20000' },
    seed: { type: 'string', default: '1' },
  },
});
const [seconds, count, seed] = [values.seconds, values.cancels, values.seed].map(Number);
if (!(seconds >= 0 && seconds < 2e6 && count >= 0) || !Number.isInteger(seed)) {
  throw new RangeError('--seconds and --cancels must be 0 or more, and --seed an integer');
}

if (seconds > 0) {
  await check('connections', () => soakConnections({ seconds: seconds * 0.65, seed }));
  await check('decoders', () => fuzzDecoders({ seconds: seconds * 0.2, seed }));
  await check('proxy', () => soakProxy({ seconds: seconds * 0.15, seed }));
}
if (count > 0) await check('cancels', () => soakCancels({ count, seed }));
