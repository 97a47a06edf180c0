/** A bar of `width` characters, filled to `fraction`. */
export function progressBar(fraction: number, width: number): string {
  const filled = Math.round(Math.min(Math.max(fraction || 0, 0), 1) * width);
  return '█'.repeat(filled) + '░'.repeat(width - filled);
}

/** Such as "12.3 MB". */
export function formatBytes(count: number): string {
  const units = ['kB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor(Math.log10(Math.max(count, 1)) / 3), units.length);
  if (power === 0) return `${Math.round(count)} B`;
  return `${(count / 1000 ** power).toFixed(1)} ${units[power - 1]}`;
}
