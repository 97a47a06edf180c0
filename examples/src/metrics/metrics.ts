import type { IdleEvent, ServerWatch } from '@x/idle-conn';
import type { Refusal, ServerLimit } from '@x/limit-listener';
import type { Throttle } from '@x/throttle';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Server } from 'node:net';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

/** What to measure. Each name in `servers` and `throttles` becomes the value of a label. */
export interface Measured {
  /** Starts the name of each metric, such as `'proxy_'`. */
  prefix?: string;
  servers: Record<string, { server: Server; limit: ServerLimit; watch?: ServerWatch }>;
  /** For bandwidth. Give totals, such as the parent of all users, and not one for each user. */
  throttles?: Record<string, Throttle>;
}

/** Keeps the metrics of a process in `registry`, until the function that it returns is called. */
export function collectMetrics(registry: Registry, measured: Measured): () => void {
  const { prefix = '', servers, throttles = {} } = measured;
  const config = (name: string, help: string, ...labelNames: string[]) => ({
    name: prefix + name,
    help,
    labelNames,
    registers: [registry],
  });

  // What the limits know by themselves is read at each scrape.
  const scraped =
    <Source>(label: string, sources: Record<string, Source>) =>
    (name: string, help: string, read: (source: Source) => number | undefined): void => {
      const collect = (): void => {
        metric.reset();
        for (const [key, source] of Object.entries(sources)) {
          const value = read(source);
          if (value !== undefined) metric.labels(key).inc(value);
        }
      };
      const options = { ...config(name, help, label), collect };
      const metric = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
    };
  const ofServers = scraped('server', servers);
  ofServers('connections_max', 'The cap', ({ limit }) => limit.max);
  ofServers('connections_active', 'Connections that hold a slot', ({ limit }) => limit.active);
  ofServers('connections_waiting', 'Connections that wait for one', ({ limit }) => limit.waiting);
  ofServers('connections_abandoned_total', 'Left while waiting', ({ limit }) => limit.abandoned);
  ofServers('connections_watched', 'Under the idle watch', ({ watch }) => watch?.connections);
  const ofThrottles = scraped('throttle', throttles);
  ofThrottles('bandwidth_bytes_total', 'Bytes that have passed', (each) => each.bytesPassed);
  ofThrottles('bandwidth_bytes_per_second', 'In the last second', (each) => each.currentRate);
  ofThrottles('bandwidth_max_bytes_per_second', 'The limit', (each) => each.bytesPerSecond);

  // What happens in between comes by diagnostics channels.
  const waits = new Histogram({
    ...config('connection_wait_seconds', 'How long each waited for its slot', 'server'),
    buckets: [0, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
  });
  for (const server of Object.keys(servers)) waits.zero({ server });
  const counter = (...args: Parameters<typeof config>) => new Counter(config(...args));
  const refusals = counter('connections_refused_total', 'Clients turned away', 'server', 'reason');
  const closes = counter(
    'connections_idle_closed_total',
    'Idle closes',
    'server',
    'direction',
    'kind',
  );
  // Not by key: a ThrottleGroup has one for each user.
  const outages = counter('redis_outages_total', 'Times that a limit lost Redis', 'kind');

  const names = new Map(Object.entries(servers).map(([name, { server }]) => [server, name]));
  const stops: (() => void)[] = [];
  function on<Message>(name: string, record: (message: Message, server: string) => void): void {
    const listener = (message: unknown): void => {
      // A channel carries the events of all servers in the process. Those of Redis name none.
      const from = message as { server: Server };
      const server = Object.hasOwn(from, 'server') ? names.get(from.server) : '';
      if (server !== undefined) record(message as Message, server);
    };
    subscribe(name, listener);
    stops.push(() => unsubscribe(name, listener));
  }
  on('x:limit:admit', ({ waited }: { waited: number }, server) =>
    waits.observe({ server }, waited / 1000),
  );
  on('x:limit:refuse', ({ reason }: Refusal, server) => refusals.inc({ server, reason }));
  on('x:idle:close', ({ direction, error }: IdleEvent, server) =>
    closes.inc({ server, direction, kind: error.kind }),
  );
  on('x:redis:outage', ({ kind }: { kind: string }) => outages.inc({ kind }));
  return () => stops.forEach((stop) => stop());
}
