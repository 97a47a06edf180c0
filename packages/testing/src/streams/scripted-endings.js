// Streams that end in each order and at each pace that libraries use. A script is plain data, so
// that two equal streams can be made of it: one for `pipeline` and one for `copy`.
import nodeStream from 'node:stream';
import { readableStreams } from './support.js';

const libraries = { node: nodeStream, ...readableStreams };

const chunkAt = (index) => `chunk ${index};`;
const CHUNK_LENGTH = chunkAt(0).length;

/** All that a source of this script gives, if nothing breaks. */
export const textOfScript = ({ chunks }) =>
  Array.from({ length: chunks }, (_, i) => chunkAt(i)).join('');

/** Ways to do something now or later. */
const paces = {
  now: (act) => act(),
  microtask: (act) => queueMicrotask(act),
  tick: (act) => process.nextTick(act),
  turn: (act) => setImmediate(() => act()),
  timer: (act) => setTimeout(() => act(), 2),
};

/** Ways in which a stream of either kind breaks. */
const faults = {
  'destroy(error)': (stream, error) => stream.destroy(error),
  'destroy()': (stream) => stream.destroy(),
  "'error' by hand": (stream, error) => stream.emit('error', error),
  "'error', 'close'"(stream, error) {
    stream.emit('error', error);
    stream.emit('close');
  },
  "destroy(), 'error'"(stream, error) {
    stream.destroy();
    stream.emit('error', error);
  },
  "'close' by hand": (stream) => stream.emit('close'),
};

/** Of each field of a script, the values that it can have. */
const either = {
  library: [...Object.keys(libraries), 'old style'],
  highWaterMark: [1, 1_000],
  autoDestroy: [true, false],
  emitClose: [true, true, false],
  pace: Object.keys(paces),
  closePace: Object.keys(paces),
  faultAt: [0, 1, 3],
};

export const sourceScriptFields = {
  ...either,
  chunks: [0, 1, 4, 4],
  ending: ['plain', "'close' before 'end'", "destroyed at 'end'"],
  fault: [...Object.keys(faults), 'in clean-up'],
};
export const sinkScriptFields = {
  ...either,
  callsBack: [true, true, false],
  ending: ['plain', "'finish' held back", 'destroyed in final', "destroyed at 'finish'"],
  oldStyleEvent: ['finish', 'end', 'close'],
  fault: [...Object.keys(faults), 'in a write', 'in final', 'in clean-up'],
};

/** What a stream has been through: `log` has its milestones, and `uncaught` what would crash. */
function recordOf(name) {
  return { log: new Set(), uncaught: [], error: new Error(`the ${name} broke`), bytes: '' };
}

/** Makes the stream, with its clean-up. `options` has its own methods. */
function create(className, script, record, options) {
  const { library, highWaterMark, autoDestroy, emitClose } = script;
  const cleanUp = (error, done) =>
    paces[script.closePace](() => {
      record.log.add('cleaned up');
      done(error ?? (script.fault === 'in clean-up' ? record.error : null));
    });
  const stream =
    library === 'old style'
      ? Object.assign(new nodeStream.Stream(), {
          destroy(error) {
            if (this.destroyed) return;
            Object.assign(this, { destroyed: true, readable: false, writable: false });
            cleanUp(error, (failure) => {
              if (failure) stream.emit('error', failure);
              stream.emit('close');
            });
          },
        })
      : new libraries[library][className]({
          highWaterMark,
          autoDestroy,
          emitClose,
          destroy: cleanUp,
          ...options,
        });
  const { emit } = stream;
  stream.emit = (...args) => {
    try {
      return emit.apply(stream, args);
    } catch (error) {
      record.uncaught.push(error.message);
      return false;
    }
  };
  return stream;
}

export function scriptedEndingSource(script) {
  const record = recordOf('source');
  const pace = paces[script.pace];
  let count = 0;
  let broken = false;
  /** The next chunk, `null` at the end, or `undefined` once it has broken. */
  function next() {
    if (!broken && count === Math.min(script.faultAt, script.chunks) && faults[script.fault]) {
      broken = true;
      faults[script.fault](stream, record.error);
    }
    if (broken || stream.destroyed) return undefined;
    return count < script.chunks ? Buffer.from(chunkAt(count++)) : null;
  }
  const read = () =>
    pace(() => {
      const chunk = next();
      if (chunk !== undefined) stream.push(chunk);
      if (chunk === null && script.ending === "'close' before 'end'") stream.emit('close');
    });
  const stream = create('Readable', script, record, { read });
  if (script.ending === "destroyed at 'end'") stream.on('end', () => stream.destroy());
  if (script.library !== 'old style') return { stream, record };

  let paused = false;
  let due = false;
  function flow() {
    due = false;
    const chunk = paused || !stream.readable ? undefined : next();
    if (chunk === undefined) return;
    if (chunk === null) {
      stream.readable = false;
      stream.emit('end');
    } else {
      stream.emit('data', chunk);
      flowSoon();
    }
  }
  function flowSoon() {
    if (!due) (script.pace === 'now' ? paces.tick : pace)(flow);
    due = true;
  }
  stream.readable = true;
  stream.pause = () => void (paused = true);
  stream.resume = () => flowSoon((paused = false));
  setImmediate(flowSoon);
  return { stream, record };
}

export function scriptedEndingSink(script) {
  const record = recordOf('sink');
  const pace = paces[script.pace];
  const { fault, ending } = script;
  let broken = false;
  const write = (chunk, _encoding, done) =>
    pace(() => {
      // By bytes, as chunks may have been joined.
      const breaks = !broken && record.bytes.length + chunk.length > script.faultAt * CHUNK_LENGTH;
      broken ||= breaks;
      if (breaks && faults[fault]) return faults[fault](stream, record.error);
      if (breaks && fault === 'in a write') return done(record.error);
      record.bytes += chunk;
      done();
    });
  const commit = (done) =>
    paces[script.closePace](() => {
      if (fault !== 'in final') record.log.add('committed');
      done(fault === 'in final' ? record.error : undefined);
    });
  const failOr = (event) => (error) => stream.emit(...(error ? ['error', error] : [event]));
  function final(done) {
    if (ending === "'finish' held back") return done();
    if (ending !== 'destroyed in final') return commit(done);
    stream.destroy();
    done();
  }
  const stream = create('Writable', script, record, { write, final });

  if (script.library === 'old style') {
    let [pending, ended] = [0, false];
    function finishIfDone() {
      if (!ended || pending > 0 || stream.destroyed) return;
      commit(failOr(script.oldStyleEvent));
    }
    stream.writable = true;
    stream.write = (chunk, encoding, callback) => {
      pending++;
      write(chunk, encoding, (error) => {
        if (script.callsBack) callback?.(error);
        if (error) return stream.emit('error', error);
        if (--pending === 0) stream.emit('drain');
        finishIfDone();
      });
      return pending < script.highWaterMark;
    };
    stream.end = () => {
      [ended, stream.writable] = [true, false];
      finishIfDone();
    };
    return { stream, record };
  }

  if (!script.callsBack)
    stream.write = (chunk) => stream.constructor.prototype.write.call(stream, chunk);
  if (ending === "destroyed at 'finish'") stream.on('finish', () => stream.destroy());
  if (ending === "'finish' held back") {
    const { emit } = stream;
    const finish = (error) => (error ? stream.emit('error', error) : emit('finish'));
    stream.emit = (event, ...args) => (event === 'finish' ? commit(finish) : emit(event, ...args));
  }
  if (ending === 'destroyed in final' && !script.emitClose) {
    const { _destroy: cleanUp } = stream;
    stream._destroy = (error, done) =>
      cleanUp(error, (failure) => {
        done(failure);
        if (!failure) stream.emit('close');
      });
  }
  return { stream, record };
}
