// pnpm soak [--seconds 60] [--seed 1]
import { parseArgs } from 'node:util';
import { check } from '../support/commands.js';
import { soakConnections } from './connections.js';
import { fuzzDecoders } from './fuzz.js';

const { values } = parseArgs({
  options: { seconds: { type: 'string', default: '60' }, seed: { type: 'string', default: '1' } },
});
const [seconds, seed] = [Number(values.seconds), Number(values.seed)];
if (!(seconds > 0 && seconds < 2e6) || !Number.isInteger(seed)) {
  throw new RangeError('--seconds must be a positive number, and --seed an integer');
}

await check('connections', () => soakConnections({ seconds: seconds * 0.75, seed }));
await check('decoders', () => fuzzDecoders({ seconds: seconds * 0.25, seed }));
