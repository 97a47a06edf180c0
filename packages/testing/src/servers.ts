// An entry of its own, as Express and Fastify are slow to load.
export type { Client } from './servers/clients.ts';
export { type ServerKind, serverKinds } from './servers/server-kinds.ts';
export type { Answer, Ask } from './servers/service.ts';
