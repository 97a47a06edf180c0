// For sibling packages. No promise to users, but released siblings must keep working.
export type { RedisClient } from '../redis/client.ts';
export { RedisLink, type RedisOptions } from '../redis/link.ts';
export { RedisScript } from '../redis/script.ts';
export { SharedSetting } from '../redis/shared-setting.ts';
export { subscribe } from '../redis/subscribe.ts';
