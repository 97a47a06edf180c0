// Each undocumented field of Node's that is used: that it is there, and what happens without it.
import { hasSentContinue, hasStoppedReading } from '../src/watch/node-internals.ts';
import { socketPair, until } from '@x/testing';
import http from 'node:http';
import net from 'node:net';
import { describe, expect, it } from 'vitest';

describe('hasStoppedReading', () => {
  it('follows the handle', async () => {
    const [peer, socket] = await socketPair();
    expect(hasStoppedReading(socket)).toBe(false);
    peer.on('error', () => {}).write(Buffer.alloc(1e6));
    await until(() => hasStoppedReading(socket));
    expect(socket.isPaused()).toBe(false);
  });

  it('follows isPaused without the field', () => {
    const socket = Object.defineProperty(new net.Socket(), 'bytesRead', { value: 1 }).pause();
    expect(hasStoppedReading(Object.assign(socket, { _handle: {} }))).toBe(true);
  });
});

describe('hasSentContinue', () => {
  it('follows writeContinue', () => {
    const response = new http.ServerResponse(new http.IncomingMessage(new net.Socket()));
    expect(hasSentContinue(response)).toBe(false);
    response.writeContinue();
    expect(hasSentContinue(response)).toBe(true);
  });

  it('is false without the field', () => {
    expect(hasSentContinue({} as http.ServerResponse)).toBe(false);
  });
});
