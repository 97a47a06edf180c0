// Tells the limits on open connections of what happens past their sockets' streams. It listens to the
// process only while there are any.
import { Alarm } from '@x/core/internal';
import { LongLivedMap } from '@x/core/internal/node';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { pauseListeners } from '../schedule/share.ts';
import type { Account } from './account.ts';

/** The limits on one connection. */
export interface OpenLimit {
  readonly input: Account;
  readonly output: Account;
  notePause(): void;
  followRequest(request: IncomingMessage): void;
}

const REQUEST_CHANNEL = 'http.server.request.start';
/** Milliseconds between charges for bytes that lead to no event, such as pings and blank lines. */
const CHARGE_INTERVAL = 1000;
const LIMITS: unique symbol = Symbol('connection limits');
const NONE: readonly OpenLimit[] = [];

type Limited = Duplex & { [LIMITS]?: readonly OpenLimit[] };

const open = /* @__PURE__ */ new LongLivedMap<OpenLimit>();
const alarm = /* @__PURE__ */ new Alarm(chargeOverhead, { keepAlive: false });

/** The limits that have their gates on `socket`. */
export const limitsOf = (socket: Limited): readonly OpenLimit[] => socket[LIMITS] ?? NONE;

export function noteLimit(socket: Limited, limit: OpenLimit): void {
  socket[LIMITS] = [...limitsOf(socket), limit];
}

export function addOpenLimit(limit: OpenLimit): void {
  open.set(limit);
  if (open.size > 1) return;
  subscribe(REQUEST_CHANNEL, onRequest);
  pauseListeners.add(onPause);
  alarm.setAt(performance.now() + CHARGE_INTERVAL);
}

export function deleteOpenLimit(limit: OpenLimit): void {
  if (!open.delete(limit) || open.size > 0) return;
  unsubscribe(REQUEST_CHANNEL, onRequest);
  pauseListeners.delete(onPause);
  alarm.clear();
}

function onRequest(message: unknown): void {
  const { request, socket } = message as { request: IncomingMessage; socket: Socket };
  for (const limit of limitsOf(socket)) limit.followRequest(request);
}

function onPause(): void {
  for (const limit of open.keys()) limit.notePause();
}

function chargeOverhead(): void {
  alarm.setAt(performance.now() + CHARGE_INTERVAL);
  for (const { input, output } of open.keys()) {
    input.chargeOverhead();
    output.chargeOverhead();
  }
}
