// For sibling packages. No promise to users, but released siblings must keep working.
export type { RedisClient } from '../node/redis/client.ts';
export { RedisLink, type RedisOptions } from '../node/redis/link.ts';
export { RedisScript } from '../node/redis/script.ts';
export { SharedSetting } from '../node/store/shared-setting.ts';
