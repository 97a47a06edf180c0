import type { AddressInfo } from 'node:net';
import type { Bytes } from '@x/core';

/** What a proxy has said of a connection. */
export interface ProxyHeader {
  /** 1 is the line of text, and 2 the binary block. */
  readonly version: 1 | 2;
  /**
   * The client, or the path of its UNIX socket. `undefined` if the proxy speaks for itself
   * (`LOCAL`), as in a health check, or cannot say (`UNKNOWN`, `UNSPEC`).
   */
  readonly source: AddressInfo | string | undefined;
  /** What the client connected to, likewise. */
  readonly destination: AddressInfo | string | undefined;
  /** How it did, likewise. */
  readonly transport: 'stream' | 'datagram' | undefined;
  /** The extensions of version 2, in order and without padding. A type can occur more than once. */
  readonly tlvs: readonly { readonly type: number; readonly value: Bytes }[];
  /** The proxy's own end of this connection. `undefined` on a UNIX socket. */
  readonly proxy: AddressInfo | undefined;
}

/** A header as it was on the wire, and how many bytes it took there. */
export type ParsedHeader = Omit<ProxyHeader, 'proxy'> & { readonly length: number };
