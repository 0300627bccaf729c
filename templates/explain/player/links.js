// Which source goes with which code. The source is cut into *segments*, each of which names the
// lines of code that it belongs to.

/** The numbers of the lines that a segment belongs to, or a line's own. @param {HTMLElement} part */
const linesOf = (part) => (part.dataset.lines ?? part.dataset.line)?.split(" ").map(Number) ?? [];
/** @param {HTMLElement} segment */
const offsetOf = (segment) => Number(segment.dataset.at);
/** @param {HTMLElement} segment */
const endOf = (segment) => offsetOf(segment) + Number(segment.dataset.length ?? 1);

const codeLines = new Map(
  allIn(byId("code"), "[data-line]").map((line) => [Number(line.dataset.line), line]),
);
const segments = allIn(byId("source"), "span");
const segmentAt = new Map(segments.map((segment) => [offsetOf(segment), segment]));
/** By the number of a line of code. @type {Map<number, HTMLElement[]>} */
const segmentsOf = new Map();
for (const segment of segments) {
  for (const line of linesOf(segment)) {
    if (!segmentsOf.has(line)) segmentsOf.set(line, []);
    segmentsOf.get(line)?.push(segment);
    codeLines.get(line)?.classList.add("linked");
  }
}

/** @param {number[]} numbers */
const codeLinesFor = (numbers) => numbers.flatMap((number) => codeLines.get(number) ?? []);
/** @param {number[]} offsets */
const segmentsFor = (offsets) => offsets.flatMap((offset) => segmentAt.get(offset) ?? []);

/** The segment or the line of code under the mouse, if it has a link. @param {Event} event */
const pointedAt = (event) =>
  /** @type {HTMLElement | null} */ (
    /** @type {Element} */ (event.target).closest("[data-lines], .linked")
  );

/** Lights a segment or a line, and all that goes with it. @param {HTMLElement | null} part */
function point(part) {
  const lines = part ? linesOf(part) : [];
  const code = codeLinesFor(lines);
  const source = lines.flatMap((line) => segmentsOf.get(line) ?? []);
  mark("pointed", [...code, ...source]);
  if (part?.dataset.line) reveal(source[0], { sideways: true });
  else reveal(code[0]);
}
