/**
 * A workload that does `run(size)` ten times against `run(10 * size)` once, `repeats` times a round.
 * Equal rates mean that ten times the data costs ten times the time; quadratic work would give 0.1.
 *
 * `prepare` sets up and returns `run`, which returns how many units it handled. `controls` holds, by
 * name, another `prepare` whose ratio is printed beside it.
 */
export function scaling(name, unit, size, prepare, { repeats = 1, controls = {} } = {}) {
  const contenders = {};
  const pair = (label, prepareRun) => {
    const contender = (times, each) => async () => {
      const run = await prepareRun();
      return () => {
        let amount = 0;
        for (let i = 0; i < times * repeats; i++) amount += run(each);
        return { amount, digest: amount };
      };
    };
    const [over, of] = [`${label}the data`, `${label}ten times the data`];
    contenders[over] = contender(10, size);
    contenders[of] = contender(1, 10 * size);
    return { of, over };
  };
  const targets = [
    { ...pair('', prepare), atLeast: 0.5 },
    ...Object.entries(controls).map(([label, control]) => pair(`${label}, `, control)),
  ];
  return { name: `scaling: ${name}`, unit, rounds: 5, contenders, targets };
}
