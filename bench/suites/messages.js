import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { parser } from '../support/parsing-input.js';
import { mqtt, postgres, resp } from '../support/protocols.js';

function protocol(name, { input, decode, use }, peer, parse, atLeast) {
  const ours = (read, options) =>
    parser(input, '@x/peek', (stream, tally, { PeekReader }) =>
      read(new PeekReader(stream, options), tally),
    );
  const batches = async (reader, tally) => {
    for await (const batch of reader.messageBatches(decode)) {
      for (const message of batch) use(tally, message);
    }
  };
  const others = {
    'tryReadMessage ?? readMessage': ours(async (reader, tally) => {
      for (
        let message;
        (message = reader.tryReadMessage(decode) ?? (await reader.readMessage(decode))) !== null;
      ) {
        use(tally, message);
      }
    }),
    messages: ours(async (reader, tally) => {
      for await (const message of reader.messages(decode)) use(tally, message);
    }),
    'messageBatches, copyStrings': ours(batches, { copyStrings: true }),
  };
  return {
    name,
    warmups: 4,
    unit: 'messages/s',
    contenders: {
      messageBatches: ours(batches),
      ...others,
      [peer]: parser(input, peer, (stream, tally, module) =>
        parse(stream, (message) => use(tally, message), module.default),
      ),
    },
    targets: ['messageBatches', ...Object.keys(others)].map((of) => ({
      of,
      over: peer,
      atLeast: atLeast[of],
    })),
  };
}

const feed = (stream, onData) => once(stream.on('data', onData), 'end');

function redisParser(stream, returnReply, Parser) {
  const replies = new Parser({ returnReply, returnError: returnReply });
  return feed(stream, (chunk) => replies.execute(chunk));
}

function mqttPacket(stream, onPacket, library) {
  const packets = library.parser().on('packet', onPacket);
  return feed(stream, (chunk) => packets.parse(chunk));
}

const FIELDS = 500_000;
/** One RESP array of 10 MB, in fields of 20 B. */
const largeMessage = () =>
  Buffer.from(`*${FIELDS}\r\n${'$13\r\nabcdefghijklm\r\n'.repeat(FIELDS)}`);

/** Reads one message from a stream that `send` writes to and that stays open, or else from memory. */
function oneMessage(send) {
  return async () => {
    const { PeekReader } = await import('@x/peek');
    const bytes = largeMessage();
    let reader;
    return async () => {
      // The last reader outlives this. With none left, V8 would drop the decoder's compiled code.
      globalThis.gc();
      const stream = new PassThrough();
      const runs = [];
      const start = performance.now();
      reader = new PeekReader(send ? stream : bytes);
      const reading = reader.readMessage((input) => {
        const runStart = performance.now();
        try {
          return resp.decode(input);
        } finally {
          runs.push(performance.now() - runStart);
        }
      });
      await send?.(stream, bytes);
      const { length } = await reading;
      const ms = performance.now() - start;
      const repeats = runs.slice(0, -1).reduce((sum, each) => sum + each, 0);
      return {
        digest: length,
        metrics: { ms, runs: runs.length, 'share of repeats': repeats / ms },
      };
    };
  };
}

const inChunks = {
  name: 'one message of 10 MB in small fields',
  rounds: 9,
  contenders: {
    'one pass': oneMessage(),
    'in chunks of 64 KiB': oneMessage(async (stream, bytes) => {
      for (let at = 0; at < bytes.length; await setImmediate()) {
        stream.write(bytes.subarray(at, (at += 65_536)));
      }
    }),
  },
  targets: [{ of: 'in chunks of 64 KiB', over: 'one pass', metric: 'ms', atMost: 4 }],
};

const trickled = {
  name: 'the same, its last 4,000 bytes trickled',
  rounds: 3,
  warmups: 1,
  contenders: {
    'a byte each millisecond': oneMessage(async (stream, bytes) => {
      stream.write(bytes.subarray(0, -4_000));
      for (const byte of bytes.subarray(-4_000))
        await setTimeout(1, stream.write(Uint8Array.of(byte)));
    }),
  },
  targets: [{ of: 'a byte each millisecond', metric: 'share of repeats', atMost: 0.1 }],
};

export default [
  protocol('RESP replies', resp, 'redis-parser', redisParser, { messageBatches: 1.3, messages: 1 }),
  protocol(
    'PostgreSQL rows',
    postgres,
    'pg-protocol',
    (stream, onRow, { parse }) => parse(stream, onRow),
    { messageBatches: 1.6 },
  ),
  protocol('MQTT publishes', mqtt, 'mqtt-packet', mqttPacket, { messageBatches: 1.5 }),
  inChunks,
  trickled,
];
