import { DecodeError, type PeekReader, type Source, TcpReassembler } from '@x/peek';
import { requestsIn } from './http-requests.ts';
import { packetsOf } from './pcap-file.ts';
import { type Segment, segmentOf } from './tcp-segment.ts';

/** How long a flow with no SYN is held back, in case its first segments are out of order. */
const START_DELAY = 1000;
/** How far a flow's first segment may be ahead of a SYN that comes after it. */
const LATE_SYN_REACH = 65_536;

async function printFlow(reader: PeekReader, print: (line: string) => void): Promise<void> {
  // Closing the reader drops the rest of a flow that turns out to hold responses.
  await using _closing = reader;
  for await (const request of requestsIn(reader)) print(request);
}

/** One direction of a connection, whose requests are printed as its segments come. */
class Flow {
  readonly #first: Segment;
  readonly #tcp: TcpReassembler;
  readonly #print: (line: string) => void;
  readonly #printing: Promise<void>;
  /** The sequence number after the last byte that is known to have been sent. */
  #sentUpTo: number;

  constructor(first: Segment, print: (line: string) => void) {
    const { flow, syn, sequence, payload } = first;
    this.#first = first;
    this.#sentUpTo = sequence;
    // Where only the headers were captured, no byte will show where the stream starts.
    const isStart = syn || payload.length === 0;
    this.#tcp = new TcpReassembler(isStart ? { sequence } : { startDelay: START_DELAY });
    this.#print = (line) => print(`${flow} ${line}`);
    this.#printing = printFlow(this.#tcp.reader, this.#print);
  }

  /** False for the SYN of a later connection between the same ports. */
  owns({ syn, sequence }: Segment): boolean {
    const lead = (this.#first.sequence - sequence) >>> 0;
    return !syn || lead <= (this.#first.syn ? 0 : LATE_SYN_REACH);
  }

  add({ sequence, payload, length }: Segment): Promise<void> {
    const isLater = ((sequence + length - this.#sentUpTo) | 0) > 0;
    if (length > 0 && isLater) this.#sentUpTo = sequence + length;
    return this.#tcp.push(sequence, payload);
  }

  async end(): Promise<void> {
    this.#tcp.end(this.#sentUpTo);
    await this.#printing;
    // Before a SYN's number there are only keep-alive probes.
    const { lateBytes } = this.#tcp;
    if (lateBytes > 0 && !this.#first.syn) this.#print(`(${lateBytes} bytes came too late)`);
  }
}

/** The segments of a capture. An interface that cannot be read fails it only after the others. */
async function* segmentsOf(capture: Source): AsyncGenerator<Segment> {
  let unsupported: DecodeError | undefined;
  for await (const packet of packetsOf(capture)) {
    try {
      const segment = segmentOf(packet);
      if (segment) yield segment;
    } catch (error) {
      if (!(error instanceof DecodeError && packet.amongOthers)) throw error;
      unsupported ??= error;
    }
  }
  if (unsupported) throw unsupported;
}

/** Prints the HTTP/1 requests in a pcap or pcapng file: those of each connection in order. */
export async function printRequests(capture: Source, print: (line: string) => void): Promise<void> {
  // A flow outlives its FIN, as a segment that was missing may still be sent again.
  const flows = new Map<string, Flow>();
  try {
    for await (const segment of segmentsOf(capture)) {
      // The number of an empty ACK says nothing about where the captured bytes start.
      if (!segment.syn && segment.length === 0) continue;
      let flow = flows.get(segment.flow);
      if (!flow?.owns(segment)) {
        await flow?.end();
        flows.set(segment.flow, (flow = new Flow(segment, print)));
      }
      await flow.add(segment);
    }
  } finally {
    for (const flow of flows.values()) await flow.end();
  }
}
