/**
 * A workload that does `run(size)` ten times against `run(10 * size)` once. Equal rates mean that
 * ten times the data costs ten times the time; quadratic work would give 0.1.
 *
 * `prepare` sets up and returns `run`, which returns how many units it handled.
 */
export function scaling(name, unit, size, prepare) {
  const contender = (times, each) => async () => {
    const run = await prepare();
    return () => {
      let amount = 0;
      for (let i = 0; i < times; i++) amount += run(each);
      return { amount, digest: amount };
    };
  };
  return {
    name: `scaling: ${name}`,
    unit,
    rounds: 5,
    contenders: { 'the data': contender(10, size), 'ten times the data': contender(1, 10 * size) },
    targets: [{ of: 'ten times the data', over: 'the data', atLeast: 0.5 }],
  };
}
