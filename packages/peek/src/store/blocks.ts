import type { Bytes } from '@x/core';

/** The size of the blocks that are recycled. By default a shared source is read and kept in these. */
export const BLOCK_SIZE = 65_536;

/** 4 MiB in all: what stays allocated while no source is open. */
const MAX_SPARE_BLOCKS = 64;

const spareBlocks: Bytes[] = [];

/** A block that may still hold another source's bytes, so it must never reach a user. */
export function takeBlock(size: number = BLOCK_SIZE): Bytes {
  return (size === BLOCK_SIZE && spareBlocks.pop()) || new Uint8Array(size);
}

/** Keeps `block` for the next source. No read or write of it may be under way. */
export function recycleBlock(block: Bytes): void {
  if (block.length === BLOCK_SIZE && spareBlocks.length < MAX_SPARE_BLOCKS) spareBlocks.push(block);
}

/**
 * Recycles `blocks`, and frees those for which there is no room. Left alone, blocks that have grown
 * old would wait for a full collection. Transferred, they belong to new garbage, which goes soon.
 */
export function freeBlocks(blocks: readonly Bytes[]): void {
  const room = MAX_SPARE_BLOCKS - spareBlocks.length;
  spareBlocks.push(...blocks.slice(0, room));
  const surplus = blocks.slice(room).map(({ buffer }) => buffer);
  if (surplus.length > 0) structuredClone(surplus, { transfer: surplus });
}
