// The recorded frames, and the ways to move through them. Frame 0 is the start, and each later one
// has the state after a piece of work. A *stride* is how far one step goes, and its *stops* are the
// frames at which the page can stand.

/** @typedef {"command" | "line" | "loop"} Stride */
/** @typedef {ReturnType<typeof unpack>} Frame */
/** @typedef {ReturnType<typeof stretch>} Stretch */

/** @param {PackedFrame} packed */
function unpack(packed) {
  const [event, endsCommand, endsLine, firstLine, endLine, source, ...state] = packed;
  const [pointer, depth, printed, read, changes, heading] = state;
  const place = { event, endsCommand, endsLine, firstLine, endLine, source };
  return Object.assign(place, { pointer, depth, printed, read, changes, heading });
}

const film = FRAMES.map(unpack);
const last = film.length - 1;

/** @param {(frame: Frame) => number} isStop */
const stopsWhere = (isStop) =>
  [...film.keys()].filter((index) => index === last || isStop(film[index]));
const lineStops = stopsWhere((frame) => frame.endsLine);
const STOPS = {
  command: stopsWhere((frame) => frame.endsCommand),
  line: lineStops,
  loop: lineStops,
};

/**
 * The place in `stops` of the last one that is not after the frame `index`.
 * @param {number[]} stops @param {number} index
 */
function rankIn(stops, index) {
  let [low, high] = [0, stops.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (stops[middle] <= index) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** @param {number[]} stops @param {number} index */
const stopAfter = (stops, index) => stops[rankIn(stops, index) + 1] ?? last;
/** @param {number[]} stops @param {number} index */
const stopBefore = (stops, index) => stops[rankIn(stops, index - 1)];
/** @param {Frame} frame */
const startsRound = (frame) => frame.event === "LoopHolds" || frame.event === "Round";

/**
 * Over loops, a line that starts a round takes all the rounds that are left.
 * @param {Stride} stride @param {number} index
 */
function next(stride, index) {
  let end = stopAfter(STOPS[stride], index);
  if (stride !== "loop" || !startsRound(film[end])) return end;
  const depth = film[end].depth;
  while (end < last && film[end].depth >= depth) end++;
  return stopAfter(lineStops, end - 1);
}

/**
 * Over loops, a line that has left a loop is taken back with all its rounds.
 * @param {Stride} stride @param {number} index
 */
function previous(stride, index) {
  let start = stopBefore(STOPS[stride], index);
  const depth = index === last ? 0 : film[index].depth;
  while (stride === "loop" && start > 0 && film[start].depth > depth) {
    start = stopBefore(lineStops, start);
  }
  return start;
}

// The values are kept for one frame, and are played forwards or undone to get to another.
const values = new Map(film[0].changes);
/** For each frame played so far, the values that it replaced. @type {[number, string][][]} */
const undoing = [];

/** @param {number} key */
const currentValue = (key) => values.get(key) ?? "0";

/** What each cell or register holds after a frame, until the next call. @param {number} index */
function valuesAfter(index) {
  while (undoing.length < index) {
    const { changes } = film[undoing.length + 1];
    undoing.push(changes.map(([key]) => [key, currentValue(key)]));
    for (const [key, value] of changes) values.set(key, value);
  }
  while (undoing.length > index) {
    for (const [key, value] of undoing.pop() ?? []) values.set(key, value);
  }
  return currentValue;
}

/**
 * What the frames after `from`, up to `to`, come to when they are taken as one.
 * @param {number} from @param {number} to
 */
function stretch(from, to) {
  const taken = film.slice(from + 1, to + 1);
  const keys = [...new Set(taken.flatMap((frame) => frame.changes.map(([key]) => key)))];
  keys.sort((one, other) => one - other);
  const oldValues = keys.map(valuesAfter(from));
  const newValues = keys.map(valuesAfter(to));
  const changes = keys.map((key, index) => ({
    key,
    before: oldValues[index],
    after: newValues[index],
  }));
  /** @type {Set<number>} */
  const lines = new Set();
  for (const frame of taken) {
    for (let line = frame.firstLine; line < frame.endLine; line++) lines.add(line);
  }
  return {
    start: film[from],
    end: film[to],
    valueAtEnd: valuesAfter(to),
    taken,
    changes: changes.filter(({ before, after }) => before !== after),
    lines: [...lines],
    sources: [...new Set(taken.map((frame) => frame.source))],
  };
}
