/** One end of the channel between a worker and its primary: `process`, or a `ChildProcess`. */
export interface ChannelEnd {
  send?(message: object, callback: () => void): unknown;
  on(event: string, listener: (message: { cmd?: unknown } | null) => void): unknown;
}

/**
 * Exchanges the messages of `protocol` over Node's own channel, and gives the function that sends one.
 *
 * Node emits a message whose `cmd` starts with `NODE_` as `'internalMessage'`. So no `'message'`
 * listener of the app sees ours, and `removeAllListeners('message')` does not stop them.
 */
export function openChannel<Incoming, Outgoing extends object>(
  end: ChannelEnd,
  protocol: string,
  receive: (message: Incoming) => void,
): (message: Outgoing) => void {
  const cmd = `NODE_X:${protocol}`;
  const onMessage = (message: { cmd?: unknown } | null): void => {
    if (message?.cmd === cmd) receive(message as Incoming);
  };
  end.on('internalMessage', onMessage);
  // With a callback, a closed channel is no `'error'` event. Its `'disconnect'` is acted on.
  return (message) => void end.send!({ cmd, ...message }, () => {});
}
