/** Does nothing: for errors that are reported elsewhere, and clean-ups with nothing to undo. */
export function noop(): void {}
