export {
  AbortError,
  ClosedError,
  DecodeError,
  IoError,
  LimitError,
  TimeoutError,
  UnexpectedEndError,
} from '@x/core';
export { type Matcher, matchHttp1, matchHttp2, matchPrefix, matchTls } from './node/matchers.ts';
export {
  type MuxRoute,
  muxServer,
  type MuxServer,
  type MuxServerOptions,
} from './node/mux-server.ts';
export { openShared, type OpenSharedOptions } from './node/open-shared.ts';
export { peekSocket, type PeekSocketOptions } from './node/peek-socket.ts';
export type { ProxyHeader } from './node/proxy-protocol/header.ts';
export {
  proxyProtocol,
  type ProxyProtocol,
  type ProxyProtocolOptions,
} from './node/proxy-protocol/proxy-protocol.ts';
