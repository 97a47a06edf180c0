import * as grpc from '@grpc/grpc-js';
import net from 'node:net';
import { onTestFinished } from 'vitest';
import { LOOPBACK } from '../../fixtures.ts';
import { serve } from '../service.ts';
import { clientOf, type ServerStack } from './stack.ts';

const METHOD = '/test.Service/Ask';
const asIs = (message: Buffer): Buffer => message;

const onCall: grpc.handleUnaryCall<Buffer, Buffer> = (call, reply) => {
  const peer = { remoteAddress: call.getPeer().split(':')[0] };
  serve(call.request, peer).then((answer) => reply(null, answer), reply);
};

export const grpcJs: ServerStack = {
  name: 'grpc-js',
  create() {
    const server = new grpc.Server();
    server.register(METHOD, onCall, asIs, asIs, 'unary');
    onTestFinished(() => server.forceShutdown());
    const injector = server.createConnectionInjector(grpc.ServerCredentials.createInsecure());
    return net.createServer((socket) => injector.injectConnection(socket));
  },
  connect(port) {
    // Otherwise all clients of a process share one connection.
    const options = { 'grpc.use_local_subchannel_pool': 1, 'grpc.enable_http_proxy': 0 };
    const client = new grpc.Client(
      `${LOOPBACK}:${port}`,
      grpc.credentials.createInsecure(),
      options,
    );
    const send = (message: Buffer): Promise<Buffer> =>
      new Promise((resolve, reject) => {
        client.makeUnaryRequest(METHOD, asIs, asIs, message, (error, answer) =>
          error ? reject(error) : resolve(answer!),
        );
      });
    return clientOf(send, () => client.close());
  },
};
