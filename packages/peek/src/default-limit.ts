/** The default of every limit on what a peer can make a reader hold: 64 MiB. */
export const DEFAULT_LIMIT = 67_108_864;
