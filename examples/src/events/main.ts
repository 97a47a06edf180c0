// Prints server-sent events as they come:
//   node examples/dist/events/main.js http://127.0.0.1:8080/events
import { events } from './events.ts';

const [url] = process.argv.slice(2);
if (url === undefined) {
  console.error('Usage: node examples/dist/events/main.js URL');
  process.exit(2);
}

try {
  const response = await fetch(url, { headers: { accept: 'text/event-stream' } });
  if (!response.ok) throw new Error(`${url} gave status ${response.status}`);
  for await (const { type, data } of events(response)) console.log(type, JSON.stringify(data));
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
