import { kinds } from './support/kinds.ts';
import { byteBufSuite } from './support/suite.ts';

for (const [kind, make] of Object.entries(kinds)) byteBufSuite(kind, make);
