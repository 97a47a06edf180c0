// Plain JavaScript, for the child processes of tests.

/**
 * A client for the Redis on a loopback port. Only the library that is named gets loaded.
 *
 * @param {string} library `'ioredis'` or `'node-redis'`.
 * @param {number} port
 */
export async function connectRedis(library, port) {
  const address = { host: '127.0.0.1', port };
  if (library === 'ioredis') {
    const { Redis } = await import('ioredis');
    return new Redis(address);
  }
  const { createClient } = await import('redis');
  return createClient({ socket: address }).connect();
}
