import type { IdleEvent, ServerWatch } from '@x/idle-conn';
import type { Refusal, ServerLimit } from '@x/limit-listener';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Server } from 'node:net';
import { Counter, Gauge, Histogram, type Registry } from 'prom-client';

export interface Guarded {
  server: Server;
  limit: ServerLimit;
  watch: ServerWatch;
}

/** Keeps the metrics of one server in `registry`, until the function that it returns is called. */
export function collectMetrics(registry: Registry, { server, limit, watch }: Guarded): () => void {
  const registers = [registry];

  // What the limits know by themselves is read at each scrape.
  const gauge = (name: string, help: string, read: () => number): void => {
    const metric: Gauge = new Gauge({ name, help, registers, collect: () => metric.set(read()) });
  };
  gauge('connections_max', 'The cap', () => limit.max);
  gauge('connections_active', 'Connections that hold a slot', () => limit.active);
  gauge('connections_waiting', 'Connections that wait for a slot', () => limit.waiting);
  gauge('connections_watched', 'Connections under the idle watch', () => watch.connections);

  // What happens in between comes by diagnostics channels.
  const waits = new Histogram({
    name: 'connection_wait_seconds',
    help: 'How long each admitted connection waited for its slot',
    buckets: [0, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers,
  });
  const counter = (name: string, help: string, ...labelNames: string[]): Counter =>
    new Counter({ name, help, labelNames, registers });
  const refusals = counter('connections_refused_total', 'Clients turned away', 'reason');
  const idleCloses = counter('connections_idle_closed_total', 'Idle closes', 'direction', 'kind');
  // Not by key: a ThrottleGroup has one for each user.
  const outages = counter('redis_outages_total', 'Times that a limit lost Redis', 'kind');

  const stops: (() => void)[] = [];
  function on<Message>(name: string, record: (message: Message) => void): void {
    const listener = (message: unknown): void => {
      // A channel carries the events of all servers in the process.
      const from = message as { server?: Server };
      if (!('server' in from) || from.server === server) record(message as Message);
    };
    subscribe(name, listener);
    stops.push(() => unsubscribe(name, listener));
  }
  on('x:limit:admit', ({ waited }: { waited: number }) => waits.observe(waited / 1000));
  on('x:limit:refuse', ({ reason }: Refusal) => refusals.inc({ reason }));
  on('x:idle:close', ({ direction, error }: IdleEvent) =>
    idleCloses.inc({ direction, kind: error.kind }),
  );
  on('x:redis:outage', ({ kind }: { kind: string }) => outages.inc({ kind }));
  return () => stops.forEach((stop) => stop());
}
