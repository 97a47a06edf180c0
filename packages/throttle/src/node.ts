export {
  type Rates,
  type ServerThrottle,
  throttleServer,
  type ThrottleServerOptions,
} from './node/throttle-server.ts';
export { throttleSocket, type ThrottleSocketOptions } from './node/throttle-socket.ts';
export { throttleStream } from './node/throttle-stream.ts';
