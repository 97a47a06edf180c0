export { throttleAgent, throttleConnector } from './node/throttle-clients.ts';
export { throttleRequest } from './node/throttle-request.ts';
export { throttleResponse } from './node/throttle-response.ts';
export {
  type Rates,
  type ServerThrottle,
  throttleServer,
  type ThrottleServerOptions,
} from './node/throttle-server.ts';
export { throttleSocket, type ThrottleSocketOptions } from './node/throttle-socket.ts';
export { throttleStream } from './node/throttle-stream.ts';
