import { TimeoutError, watchAgent, watchConnector, watchServer } from '@x/idle-conn';
import { rejectionOf, useLoopClock } from '@x/testing';
import { httpClients } from '@x/testing/http';
import { Throttle } from '@x/throttle';
import {
  throttleAgent,
  throttleConnector,
  throttleRequest,
  throttleResponse,
} from '@x/throttle/node';
import { buffer } from 'node:stream/consumers';
import { beforeEach, describe, expect, it, vi } from 'vitest';

const BODY = Buffer.alloc(20_000);
const LIMIT = 120;

let sleep;
beforeEach(() => void (sleep = useLoopClock()));

/** Lets nothing pass for longer than the watches allow. */
function stall(throttle = new Throttle({ bytesPerSecond: 1e7 })) {
  throttle.pause();
  void sleep(1.5 * LIMIT).then(() => throttle.resume());
  return throttle;
}

const clients = httpClients.filter(({ library }) => library === 'node' || library === 'fetch');

describe.each(clients)(
  'a watch does not blame $name for a throttle',
  ({ start, library, scheme }) => {
    const limits = () => ({ idleTimeout: LIMIT, readTimeout: LIMIT, onIdle: vi.fn() });

    it.runIf(library === 'node' || scheme === 'h2')('on a request or a response', async () => {
      const options = limits();
      const asIs = (given) => given;
      const { post, server } = await start(
        async (request, response) => {
          throttleRequest(request, stall());
          const body = await buffer(request);
          throttleResponse(response, stall());
          response.end(body);
        },
        { agent: asIs, connector: asIs },
      );
      watchServer(server, options);
      expect([(await post('/', BODY)).length, options.onIdle.mock.calls]).toEqual([
        BODY.length,
        [],
      ]);
    });

    it.each(['inside', 'outside'])('%s it on the client, and still sees a stall', async (place) => {
      const options = limits();
      const [read, write] = [1, 2].map(() => new Throttle({ bytesPerSecond: 1e7 }));
      const both = (throttle, watch) => (given) =>
        place === 'inside'
          ? watch(throttle(given, { read, write }), options)
          : throttle(watch(given, options), { read, write });
      const { post } = await start(
        async (request, response) => {
          if (request.url === '/silent') return;
          const body = await buffer(request);
          stall(read);
          response.end(body);
        },
        {
          agent: both(throttleAgent, watchAgent),
          connector: both(throttleConnector, watchConnector),
        },
      );
      stall(write);
      expect([(await post('/', BODY)).length, options.onIdle.mock.calls]).toEqual([
        BODY.length,
        [],
      ]);
      const error = await rejectionOf(post('/silent'));
      expect(error.cause ?? error).toBeInstanceOf(TimeoutError);
    });
  },
);
