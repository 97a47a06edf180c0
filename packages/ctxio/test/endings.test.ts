// Compares `copy` with `pipeline` over scripted streams. `ENDINGS_SEED` picks other scripts.
import { copy } from '@x/ctxio';
import { seededRandom } from '@x/testing';
import {
  scriptedEndingSink,
  scriptedEndingSource,
  sinkScriptFields,
  sourceScriptFields,
  textOfScript,
} from '@x/testing/streams';
import { pipeline } from 'node:stream/promises';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, it } from 'vitest';

const SEED = Number(process.env.ENDINGS_SEED ?? 1);
const CASES = 250;

/** At most one end breaks, as it is a race which of two errors is told. */
function drawScripts(random, broken) {
  const pick = (values) => values[Math.floor(random() * values.length)];
  const draw = (fields, end) => ({
    ...Object.fromEntries(Object.entries(fields).map(([name, values]) => [name, pick(values)])),
    ...(end !== broken && { fault: 'none' }),
  });
  return { source: draw(sourceScriptFields, 'source'), sink: draw(sinkScriptFields, 'sink') };
}

/** Starts a move. Its `result` is there once it has settled. */
function start(move, scripts) {
  const ends = [scriptedEndingSource(scripts.source), scriptedEndingSink(scripts.sink)];
  const [source, sink] = ends;
  const run = { result: undefined, uncaught: () => ends.flatMap(({ record }) => record.uncaught) };
  const settle = (outcome) => {
    run.result = { outcome, bytes: sink.record.bytes, milestones: [...sink.record.log] };
    // As a library does for a request that the teardown has cancelled.
    for (const { stream } of ends) setImmediate(() => stream.emit('error', new Error('late')));
  };
  run.settled = move(source.stream, sink.stream).then(
    () => settle('success'),
    (error) => settle(ends.some(({ record }) => record.error === error) ? 'its error' : 'an error'),
  );
  return run;
}

/** Whether it may lose bytes and still look to anyone as if it had finished. */
function losesBytesInSilence({ library, fault, callsBack, autoDestroy }) {
  if (library === 'old style') return fault === 'destroy()' || fault === "'close' by hand";
  // It tells a write's error to the callback alone.
  return library === '3' && autoDestroy && !callsBack && fault === 'in a write';
}

/** What is wrong with our result, given that of `pipeline`. The exceptions are the contract's list. */
function faultOf({ source, sink }, ours, theirs) {
  const isWhole = ours.bytes === textOfScript(source);
  const hidesLoss = losesBytesInSilence(sink);
  if (ours.outcome === 'success' && !isWhole && !hidesLoss) return 'success with bytes missing';
  if (!theirs) return undefined;
  if (ours.outcome === 'success' && theirs.outcome === 'success') {
    const isEarly = theirs.milestones.some((milestone) => !ours.milestones.includes(milestone));
    return isEarly ? 'settled early' : undefined;
  }
  if (theirs.outcome === 'success') return sink.fault === 'none' ? 'a needless failure' : undefined;
  if (ours.outcome === 'success') {
    const closesAtOnce = source.library === 'old style' || sink.ending === 'destroyed in final';
    const isExcused =
      theirs.outcome === 'its error' ? source.fault === 'in clean-up' : closesAtOnce;
    return isExcused || (hidesLoss && !isWhole) ? undefined : 'a missed failure';
  }
  return theirs.outcome === 'its error' && ours.outcome !== 'its error'
    ? 'another error'
    : undefined;
}

it.each(['neither', 'source', 'source', 'sink', 'sink', 'sink'].map((end, index) => [end, index]))(
  'ends as pipeline does, at any order and pace of events, where %s breaks (%i)',
  async (broken, index) => {
    const random = seededRandom(SEED * 100 + index);
    const cases = Array.from({ length: CASES }, () => {
      const scripts = drawScripts(random, broken);
      return { scripts, ours: start(copy, scripts), theirs: start(pipeline, scripts) };
    });
    // Some scripts make `pipeline` wait for ever. None takes so many steps.
    for (let step = 0; step < 50; step++) await delay(3);
    const compared = cases.filter(({ theirs }) => theirs.result);
    await Promise.all(compared.map(({ ours }) => ours.settled));
    await delay(5);
    const faults = cases.flatMap(({ scripts, ours, theirs }) => {
      const fault =
        ours.uncaught()[0] ?? (ours.result && faultOf(scripts, ours.result, theirs.result));
      return fault ? [{ fault, ...scripts, ours: ours.result, theirs: theirs.result }] : [];
    });
    expect(faults.map((fault) => JSON.stringify(fault))).toEqual([]);
    expect(compared.length).toBeGreaterThan(0.8 * CASES);
  },
);
