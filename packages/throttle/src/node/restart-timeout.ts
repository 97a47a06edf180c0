/** A socket, or an HTTP/2 session or stream. */
export interface Timed {
  timeout?: number | undefined;
  setTimeout(milliseconds: number): void;
}

/** Tells the timer of `layer` of activity that it cannot see. */
export function restartTimeout(layer: Timed): void {
  if (layer.timeout) layer.setTimeout(layer.timeout);
}
