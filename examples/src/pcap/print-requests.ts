import { type PeekReader, type Source, TcpReassembler } from '@x/peek';
import { requestsIn } from './http-requests.ts';
import { packetsOf } from './pcap-file.ts';
import { type Segment, segmentOf } from './tcp-segment.ts';

async function printFlow(reader: PeekReader, print: (line: string) => void): Promise<void> {
  // Closing the reader drops the rest of a flow that turns out to hold responses.
  await using _closing = reader;
  for await (const request of requestsIn(reader)) print(request);
}

/** One direction of a connection, whose requests are printed as its segments come. */
class Flow {
  readonly firstSequence: number;
  readonly #tcp: TcpReassembler;
  readonly #printing: Promise<void>;
  /** The sequence number after the last byte that is known to have been sent. */
  #sentUpTo: number;

  constructor({ flow, sequence }: Segment, print: (line: string) => void) {
    this.firstSequence = this.#sentUpTo = sequence;
    this.#tcp = new TcpReassembler({ sequence });
    this.#printing = printFlow(this.#tcp.reader, (line) => print(`${flow} ${line}`));
  }

  add({ sequence, payload, length }: Segment): Promise<void> {
    const isLater = ((sequence + length - this.#sentUpTo) | 0) > 0;
    if (length > 0 && isLater) this.#sentUpTo = sequence + length;
    return this.#tcp.push(sequence, payload);
  }

  end(): Promise<void> {
    this.#tcp.end(this.#sentUpTo);
    return this.#printing;
  }
}

/** Prints the HTTP/1 requests in a pcap file: those of each connection in order. */
export async function printRequests(pcap: Source, print: (line: string) => void): Promise<void> {
  // A flow outlives its FIN, as a segment that was missing may still be sent again.
  const flows = new Map<string, Flow>();
  try {
    for await (const packet of packetsOf(pcap)) {
      const segment = segmentOf(packet);
      if (!segment) continue;
      let flow = flows.get(segment.flow);
      const isNewConnection = segment.syn && segment.sequence !== flow?.firstSequence;
      if (!flow || isNewConnection) {
        await flow?.end();
        flows.set(segment.flow, (flow = new Flow(segment, print)));
      }
      await flow.add(segment);
    }
  } finally {
    for (const flow of flows.values()) await flow.end();
  }
}
