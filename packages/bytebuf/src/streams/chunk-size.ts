/** The most bytes in one chunk for a sink. The contract lets a Writer cut any chunk that is longer. */
export const MAX_CHUNK = 65_536;
