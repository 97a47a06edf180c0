// A log is what a consumer received: `times` in milliseconds, and the `sizes` that came at each.

/** Milliseconds on a clock that all processes of a machine share. */
export const systemTime = () => Number(process.hrtime.bigint()) / 1e6;

export const newLog = () => ({ times: [], sizes: [] });

export function record(log, time, size) {
  log.times.push(time);
  log.sizes.push(size);
}

/** One log of all that is in `logs`, in order of time. */
export function mergeLogs(logs) {
  const entries = logs.flatMap(({ times, sizes }) => times.map((time, i) => [time, sizes[i]]));
  entries.sort(([a], [b]) => a - b);
  return { times: entries.map(([time]) => time), sizes: entries.map(([, size]) => size) };
}

export function bytesBetween({ times, sizes }, from, to) {
  return sizes.reduce((sum, size, i) => (times[i] >= from && times[i] < to ? sum + size : sum), 0);
}

/**
 * Bytes per second from `from` to `to`, as the slope of the running total. Unlike a plain count,
 * that does not depend on which side of the edge a large piece falls.
 */
export function rateBetween({ times, sizes }, from, to) {
  let [total, n, sumT, sumB, sumTT, sumTB] = [0, 0, 0, 0, 0, 0];
  for (const [i, time] of times.entries()) {
    if (time < from || time > to) continue;
    total += sizes[i];
    const seconds = (time - from) / 1000;
    n++;
    sumT += seconds;
    sumB += total;
    sumTT += seconds * seconds;
    sumTB += seconds * total;
  }
  return (n * sumTB - sumT * sumB) / (n * sumTT - sumT * sumT);
}

export const errorPercent = (measured, rate) => Math.abs(measured / rate - 1) * 100;

/** The most that any 100 ms carried, as a multiple of what `rate` allows. */
export function worstWindow({ times, sizes }, rate) {
  let [first, inWindow, worst] = [0, 0, 0];
  for (const [i, time] of times.entries()) {
    inWindow += sizes[i];
    while (times[first] <= time - 100) inWindow -= sizes[first++];
    worst = Math.max(worst, inWindow);
  }
  return worst / (rate / 10);
}

/** 1 if all got the same, and 1/n if one got everything. */
export function jainIndex(shares) {
  const sum = shares.reduce((total, share) => total + share, 0);
  return sum ** 2 / (shares.length * shares.reduce((total, share) => total + share ** 2, 0));
}
