// Breakpoints. Each is on one command of the source, and is kept as an offset inside that command.

const breakpoints = new Set(BREAKPOINTS);
const offsetsThatRun = new Set(film.map((frame) => frame.source));
/** The offsets at which the segments that have a breakpoint start. @type {Set<number>} */
let stoppingOffsets = new Set();

/** @param {HTMLElement} segment */
const breakpointsIn = (segment) =>
  [...breakpoints].filter((offset) => offsetOf(segment) <= offset && offset < endOf(segment));

function showBreakpoints() {
  const source = segments.filter((segment) => breakpointsIn(segment).length > 0);
  stoppingOffsets = new Set(source.map(offsetOf));
  mark("breakpoint", [...source, ...codeLinesFor(source.flatMap(linesOf))]);
}

/** @param {Frame} frame */
const isAtBreakpoint = (frame) => stoppingOffsets.has(frame.source);

/**
 * Clears the breakpoints in `area`, or if it has none, sets one on each of `commands`.
 * @param {HTMLElement[]} area @param {HTMLElement[]} commands
 */
function toggleBreakpoints(area, commands) {
  const present = area.flatMap(breakpointsIn);
  for (const offset of present) breakpoints.delete(offset);
  if (present.length === 0) {
    for (const command of commands) breakpoints.add(offsetOf(command));
  }
  showBreakpoints();
  tellPlayground({ kind: "breakpoints", offsets: [...breakpoints] });
}

/** The first of some segments that runs, or else the first. @param {HTMLElement[]} area */
const firstCommandIn = (area) =>
  [...area.filter((segment) => offsetsThatRun.has(offsetOf(segment))), ...area].slice(0, 1);

/** A loop's line stops at both its `[` and its `]`, and so in every round. @param {number} line */
function toggleOnCodeLine(line) {
  const area = segmentsOf.get(line) ?? [];
  const tests = film.filter((frame) => frame.firstLine === line && frame.event.startsWith("Loop"));
  const isLoopHead = tests.length > 0 && tests[0].endLine === line + 1 && tests[0].endsLine;
  const testOffsets = [...new Set(tests.map((frame) => frame.source))];
  const commands = isLoopHead ? segmentsFor(testOffsets) : [];
  toggleBreakpoints(area, commands.length > 0 ? commands : firstCommandIn(area));
}

/** @param {Element} number The element that shows the line's number. */
function toggleOnSourceLine(number) {
  const area = [];
  let part = number.nextElementSibling;
  for (; part instanceof HTMLSpanElement; part = part.nextElementSibling) area.push(part);
  toggleBreakpoints(area, firstCommandIn(area));
}
