// The recorded steps, and the ways to move through them. Step 0 is the start, and step n has the
// state after the nth one.

const steps = [["Start", 1, 1, 0, 0, -1, 0, 0, 0, 0, []], ...STEPS].map(
  ([event, endsCommand, endsLine, firstLine, endLine, source, pointer, depth, printed, read, changes, heading]) => ({
    event, endsCommand, endsLine, firstLine, endLine, source, pointer, depth, printed, read, changes, heading,
  }),
);
const last = steps.length - 1;

const stopsWhere = (isStop) => [...steps.keys()].filter((index) => index === last || isStop(steps[index]));
const lineStops = stopsWhere((step) => step.endsLine);
// For each stride, the steps after which the page can stand.
const STOPS = { command: stopsWhere((step) => step.endsCommand), line: lineStops, loop: lineStops };

// The place in `stops` of the last one that is not after `index`.
function rankIn(stops, index) {
  let [low, high] = [0, stops.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (stops[middle] <= index) low = middle;
    else high = middle - 1;
  }
  return low;
}

const stopAfter = (stops, index) => stops[rankIn(stops, index) + 1] ?? last;
const stopBefore = (stops, index) => stops[rankIn(stops, index - 1)];
const startsRound = (step) => step.event === "LoopHolds" || step.event === "Round";

// Over loops, a line that starts a round takes all the rounds that are left.
function next(stride, index) {
  let end = stopAfter(STOPS[stride], index);
  if (stride !== "loop" || !startsRound(steps[end])) return end;
  const depth = steps[end].depth;
  while (end < last && steps[end].depth >= depth) end++;
  return stopAfter(lineStops, end - 1);
}

// Over loops, a line that has left a loop is taken back with all its rounds.
function previous(stride, index) {
  let start = stopBefore(STOPS[stride], index);
  const depth = index === last ? 0 : steps[index].depth;
  while (stride === "loop" && steps[start].depth > depth) start = stopBefore(lineStops, start);
  return start;
}

// The values are kept for one step, and are played forwards or undone to get to another.
const values = new Map();
let valuesStep = 0;

function valuesAfter(index) {
  for (; valuesStep < index; valuesStep++) {
    const step = steps[valuesStep + 1];
    step.replaced ??= step.changes.map(([key]) => [key, values.get(key)]);
    for (const [key, value] of step.changes) values.set(key, value);
  }
  for (; valuesStep > index; valuesStep--) {
    for (const [key, value] of steps[valuesStep].replaced) values.set(key, value);
  }
  return (key) => values.get(key) ?? "0";
}

// What the steps after `from`, up to `to`, come to when they are taken as one.
function stretch(from, to) {
  const taken = steps.slice(from + 1, to + 1);
  const keys = [...new Set(taken.flatMap((step) => step.changes.map(([key]) => key)))];
  keys.sort((one, other) => one - other);
  const oldValues = keys.map(valuesAfter(from));
  const newValues = keys.map(valuesAfter(to));
  const changes = keys.map((key, index) => ({ key, before: oldValues[index], after: newValues[index] }));
  const lines = new Set();
  for (const step of taken) {
    for (let line = step.firstLine; line < step.endLine; line++) lines.add(line);
  }
  return {
    start: steps[from],
    end: steps[to],
    taken,
    changes: changes.filter(({ before, after }) => before !== after),
    lines: [...lines],
    sources: [...new Set(taken.map((step) => step.source))],
  };
}
