export { RedisServer } from '../../packages/testing/src/redis/redis-server.js';
