// Client scripts that give the same outcome on every run, to compare a guarded server with a bare one.
import { http1Scripts } from './differential/http1-scripts.ts';
import { http2Scripts } from './differential/http2-scripts.ts';
import type { Script, Subject } from './differential/scene.ts';
import { serviceScripts } from './differential/service-scripts.ts';
import { slowReaderScripts } from './differential/slow-reader-scripts.ts';
import { rawScripts, tlsScripts, webSocketScripts } from './differential/stream-scripts.ts';
import { serverKinds } from './servers/server-kinds.ts';
import { isMissing, serverStacks } from './servers/stacks.ts';
import { hono, koa } from './servers/stacks/web.ts';

export { type Attach, type Guards, type Outcome, play, type Script } from './differential/scene.ts';

const byProtocol: Record<NonNullable<Subject['protocol']>, readonly Script[]> = {
  raw: [...rawScripts, ...slowReaderScripts],
  http1: http1Scripts,
  http2: http2Scripts,
  ws: webSocketScripts,
};

/** Every kind of server, and every stack that can run here. */
export const subjects: readonly Subject[] = [
  ...serverKinds,
  ...serverStacks
    .filter((stack) => !isMissing(stack))
    .map((stack) => ({
      ...stack,
      ...([koa, hono].includes(stack) && { protocol: 'http1' as const }),
    })),
];

/** The scripts for the kind's own client, and those that speak its protocol by hand. */
export function scriptsFor(kind: Subject): Script[] {
  const byHand = kind.protocol ? byProtocol[kind.protocol] : [];
  const all = [...serviceScripts, ...byHand, ...(kind.secure ? tlsScripts : [])];
  return all.filter(({ suits }) => suits?.(kind) ?? true);
}
