// Sends the commands on standard input, one to a line, without waiting for each reply:
//   printf 'SET a 1\nINCR a\n' | node examples/dist/redis/main.js 127.0.0.1 6379
import { PeekReader } from '@x/peek';
import { connect } from 'node:net';
import { RedisClient } from './client.ts';
import { ReplyError } from './resp.ts';

const [host, port] = process.argv.slice(2);
if (host === undefined || port === undefined) {
  console.error('Usage: node examples/dist/redis/main.js HOST PORT < COMMANDS');
  process.exit(2);
}

function refusal(error: unknown): string {
  if (error instanceof ReplyError) return `(error) ${error.message}`;
  throw error;
}

try {
  const redis = new RedisClient(connect(Number(port), host));
  for await (const lines of new PeekReader(process.stdin).lineBatches()) {
    const commands = lines.map((line) => line.match(/\S+/g)).filter((words) => words !== null);
    const replies = commands.map((words) => redis.command(...words).catch(refusal));
    for (const value of await Promise.all(replies)) console.log(value);
  }
  await redis.quit();
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
