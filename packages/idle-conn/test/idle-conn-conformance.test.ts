import { IdleConn } from '@x/idle-conn';
import { readerConformance, socketPair, writerConformance } from '@x/testing';
import type net from 'node:net';
import { pipeline } from 'node:stream';

function withDeadline(socket: net.Socket): IdleConn {
  const conn = new IdleConn(socket);
  conn.setDeadline(new Date(Date.now() + 600_000));
  return conn;
}

readerConformance("IdleConn's reader", {
  async over(source) {
    const [client, accepted] = await socketPair();
    pipeline(source.asNodeStream(), client, () => {});
    return accepted;
  },
  wrap: (socket) => withDeadline(socket).reader,
  departures: {
    sourceError: 'An error does not cross the wire.',
    closesSource: 'A peer that is not writing does not notice.',
  },
});
writerConformance("IdleConn's writer", {
  async open(sink) {
    const [client, accepted] = await socketPair();
    pipeline(accepted, sink.asNodeStream(), () => {});
    return withDeadline(client).writer;
  },
  departures: {
    sinkError: 'An error does not cross the wire.',
    abortsSink: 'To its peer, a destroyed socket looks like one that was ended.',
  },
});
