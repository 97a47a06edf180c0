import { fork } from 'node:child_process';
import { once } from 'node:events';

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function start(suiteUrl, workload, name) {
  const child = fork(
    new URL('contender-process.js', import.meta.url),
    [suiteUrl, workload.name, name],
    { execArgv: ['--expose-gc'], serialization: 'advanced' },
  );
  const exited = once(child, 'exit');
  const reply = async () => {
    const died = exited.then(([code]) => Promise.reject(new Error(`${name} exited with ${code}`)));
    return (await Promise.race([once(child, 'message'), died]))[0];
  };
  const stop = () => {
    if (child.connected) child.disconnect();
    return exited;
  };
  return { name, rounds: [], reply, stop, play: () => child.send('round') && reply() };
}

function summarise(rounds) {
  const medians = Object.keys(rounds[0].metrics).map((metric) => [
    metric,
    median(rounds.map(({ metrics }) => metrics[metric])),
  ]);
  return { metrics: Object.fromEntries(medians), detail: rounds.at(-1).detail, rounds };
}

/**
 * Runs a workload's contenders in turns, each in a process of its own, and gives each one's
 * medians. Each sitting starts new processes. Throws if their results differ.
 */
export async function measure(suiteUrl, workload, { sittings, ...counts }) {
  const all = [];
  while (all.length < sittings) all.push(await sit(suiteUrl, workload, counts));
  const roundsOf = (index) => all.flatMap((contenders) => contenders[index].rounds);
  return Object.fromEntries(all[0].map(({ name }, index) => [name, summarise(roundsOf(index))]));
}

async function sit(suiteUrl, workload, { rounds, warmups }) {
  const contenders = [];
  try {
    for (const name of Object.keys(workload.contenders)) {
      contenders.push(start(suiteUrl, workload, name));
      await contenders.at(-1).reply();
    }
    let agreed;
    for (let round = -warmups; round < rounds; round++) {
      // Alternating the order keeps a drift in the machine's speed from favouring anyone.
      for (const contender of round % 2 ? contenders.toReversed() : contenders) {
        const result = await contender.play();
        const digest = JSON.stringify(result.digest);
        if (digest === undefined) throw new Error(`${contender.name} gave no digest`);
        if (digest !== (agreed ??= digest)) {
          throw new Error(`${contender.name} disagrees: ${digest}, not ${agreed}`);
        }
        if (round >= 0) contender.rounds.push(result);
      }
    }
    return contenders;
  } finally {
    await Promise.all(contenders.map(({ stop }) => stop()));
  }
}
