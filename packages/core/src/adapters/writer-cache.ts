import type { SerialWriter } from '../base/serial-writer.ts';
import { WrapperCache } from '../support/wrapper-cache.ts';

/** The one Writer of each sink, which keeps the order of all writes to it. */
export const writers: WrapperCache<SerialWriter> = /* @__PURE__ */ new WrapperCache();
