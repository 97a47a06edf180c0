import type { Bytes } from '@x/peek';

/** As much of one packet as was captured. */
export interface Packet {
  /** Which link-layer header `bytes` starts with, in the numbering of the pcap format. */
  readonly linkType: number;
  /** Whether the capture has interfaces of other link types too. */
  readonly amongOthers: boolean;
  readonly bytes: Bytes;
}
