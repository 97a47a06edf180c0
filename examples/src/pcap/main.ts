// Prints the HTTP requests in a packet capture, in pcap or pcapng format:
//   tcpdump -i lo -w capture.pcap port 8080
//   node examples/dist/pcap/main.js capture.pcap
import { createReadStream } from 'node:fs';
import { printRequests } from './print-requests.ts';

const [path, ...extra] = process.argv.slice(2);
if (path === undefined || extra.length > 0) {
  console.error(
    'Usage: node examples/dist/pcap/main.js FILE   (pcap or pcapng, or - for standard input)',
  );
  process.exit(2);
}

try {
  await printRequests(path === '-' ? process.stdin : createReadStream(path), console.log);
} catch (error) {
  console.error(`${path}: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
