// The child side: sets one contender up, then runs one round for each message.
const [suiteUrl, workloadName, contenderName] = process.argv.slice(2);
const { default: workloads } = await import(suiteUrl);
const workload = workloads.find(({ name }) => name === workloadName);
const round = await workload.contenders[contenderName]();

process.on('disconnect', () => process.exit());
process.on('message', async () => {
  const start = performance.now();
  const { amount, metrics, digest, detail } = await round();
  const seconds = (performance.now() - start) / 1000;
  const rate = amount === undefined ? {} : { [workload.unit]: amount / seconds };
  process.send({ metrics: { ...rate, ...metrics }, digest, detail });
});
process.send('ready');
