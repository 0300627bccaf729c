// Shows the recording, and answers the controls.

const byId = (id) => document.getElementById(id);
const hasTape = byId("cells").classList.contains("tape");
const hasCurrentRegister = byId("cells").classList.contains("with-current");
const stride = () => byId("stride").value;
let current = 0;
let cameFrom = 0;

// Which source goes with which code.

const codeLines = new Map();
for (const line of byId("code").children) codeLines.set(Number(line.dataset.line), line);

const linesOf = (element) =>
  (element.dataset.lines ?? element.dataset.line)?.split(" ").map(Number) ?? [];
const segmentAt = new Map();
const segmentsOf = new Map();
for (const segment of byId("source").querySelectorAll("span")) {
  segmentAt.set(Number(segment.dataset.at), segment);
  for (const line of linesOf(segment)) {
    if (!segmentsOf.has(line)) segmentsOf.set(line, []);
    segmentsOf.get(line).push(segment);
    codeLines.get(line).classList.add("linked");
  }
}

const marked = { now: [], pointed: [] };
function mark(name, elements) {
  for (const element of marked[name]) element.classList.remove(name);
  for (const element of elements) element.classList.add(name);
  marked[name] = elements;
}

// Scrolls only the element's own pane; `scrollIntoView` would move the whole page too.
function reveal(element, sideways = false) {
  const pane = element?.closest(".scroll");
  if (!pane) return;
  const [inner, outer] = [element.getBoundingClientRect(), pane.getBoundingClientRect()];
  const margin = Math.min(48, outer.height / 5);
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin) {
    pane.scrollTop += inner.top - outer.top - outer.height / 3;
  }
  if (sideways && (inner.left < outer.left + margin || inner.right > outer.right - margin)) {
    pane.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
}

const pointedAt = (event) => event.target.closest("[data-lines], .linked");

function point(element) {
  const lines = element ? linesOf(element) : [];
  const code = lines.map((line) => codeLines.get(line));
  const source = lines.flatMap((line) => segmentsOf.get(line) ?? []);
  mark("pointed", [...code, ...source]);
  if (element?.dataset.line) reveal(source[0], true);
  else reveal(code[0]);
}

// Goes to the next time that this line or command runs, starting over at the end.
function goTo(element) {
  const line = Number(element.dataset.line);
  const runs = (step) =>
    step.source === Number(element.dataset.at) || (step.firstLine <= line && line < step.endLine);
  const stops = STOPS[element.dataset.line ? "line" : stride()];
  const later = steps.findIndex((step, index) => index > current && runs(step));
  const found = later >= 0 ? later : steps.findIndex(runs);
  if (found >= 0) seek(stopAfter(stops, found - 1));
  // A label is no command, but it belongs to a line.
  else if (element.dataset.lines) goTo(codeLines.get(linesOf(element)[0]));
}

// The state.

// Control characters get their pictures, and those that have none become U+FFFD.
const visible = (text) =>
  text
    .replace(/[\0-\x08\x0b-\x1f]/g, (control) => String.fromCharCode(0x2400 + control.charCodeAt(0)))
    .replace(/[\x7f-\x9f\p{Bidi_Control}]/gu, "\ufffd");

// The bytes as text, cut at these offsets. A character that is cut in two goes to the later piece.
function decode(bytes, ...cuts) {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return cuts.map((cut, index) =>
    visible(decoder.decode(bytes.subarray(cuts[index - 1] ?? 0, cut), { stream: true })),
  );
}

function asCharacter(value) {
  const code = Number(value);
  if (code === 10) return "'\\n'";
  if (code < 32 || code > (hasTape ? 126 : 0x10ffff)) return "";
  const character = String.fromCodePoint(code);
  return /\p{C}/u.test(character) ? "" : `'${character}'`;
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const cellNames = [...(byId("names")?.content.children ?? [])].map((name) => name.textContent);
const nameOf = (key) =>
  hasTape ? cellNames[key] || `cell ${key}` : byId("cells").children[key].firstChild.textContent;

let firstCell = 0;
const leftmostCell = steps.reduce(
  (least, step) => step.changes.reduce((lower, [key]) => Math.min(lower, key), Math.min(least, step.pointer)),
  0,
);
const widestValue = steps.reduce(
  (widest, step) => step.changes.reduce((most, [, value]) => Math.max(most, value.length), widest),
  3,
);

// In characters of a value. A name is in smaller type, and a very long one is cut.
const cellWidth = Math.max(widestValue, ...cellNames.map((name) => 0.7 * Math.min(name.length, 14)));

// Lays out as many cells as fit, and moves along the tape only when the pointer nears an edge.
function layOutTape(pointer) {
  const cells = byId("cells");
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const ringSize = Number(cells.dataset.ring ?? Infinity);
  const fitting = Math.max(1, Math.floor((cells.clientWidth / rem - 1.5) / (0.7 * cellWidth + 1.1)));
  const count = Math.min(fitting, ringSize);
  const margin = Math.min(2, Math.floor((count - 1) / 2));
  const leftmostShown = Math.min(firstCell, Math.max(pointer - margin, leftmostCell));
  firstCell = Math.min(Math.max(leftmostShown, pointer + margin + 1 - count), ringSize - count);
  const blank = (_, index) => {
    const cell = element("div", element("small", firstCell + index), element("strong"), element("span"));
    cell.className = "cell";
    if (cellNames.some(Boolean)) cell.firstChild.after(element("b", cellNames[firstCell + index] ?? ""));
    return cell;
  };
  cells.replaceChildren(...Array.from({ length: count }, blank));
}

function showCells({ end, changes }) {
  if (hasTape) layOutTape(end.pointer);
  const valueOf = valuesAfter(current);
  [...byId("cells").children].forEach((cell, index) => {
    const key = hasTape ? firstCell + index : index;
    cell.querySelector("strong").textContent = valueOf(key);
    cell.querySelector("span").textContent = asCharacter(valueOf(key));
    cell.classList.toggle("zero", valueOf(key) === "0");
    cell.classList.toggle("here", (hasTape || hasCurrentRegister) && key === end.pointer);
    cell.classList.toggle("changed", changes.some((change) => change.key === key));
  });
}

function showStreams({ start, end }) {
  const [earlier, printed] = decode(OUTPUT, start.printed, end.printed);
  byId("output").replaceChildren(earlier, element("mark", printed.replaceAll("\n", "↵\n")));
  byId("output").parentElement.scrollTop = byId("output").scrollHeight;
  const [used, read, unread] = decode(INPUT, start.read, end.read, INPUT.length);
  byId("input")?.replaceChildren(element("span", used), element("mark", read), unread);
  if (read) reveal(byId("input")?.children[1]);
}

function showTraveller(step) {
  const [traveller, cell] = [byId("traveller"), segmentAt.get(step.pointer)];
  if (!traveller || !cell) return;
  traveller.hidden = false;
  traveller.className = step.heading ?? "Right";
  traveller.style.width = `${cell.offsetWidth}px`;
  traveller.style.height = `${cell.offsetHeight}px`;
  traveller.style.transform = `translate(${cell.offsetLeft}px, ${cell.offsetTop}px)`;
  reveal(cell, true);
}

const SENTENCES = {
  Start: "Nothing has run yet.",
  TestHolds: "The test holds, so the block under it runs.",
  TestFails: "The test fails, so the block under it is skipped.",
  Round: "A round of the loop begins.",
  Jump: "The program jumps.",
  Proceed: "The register is 0, so nothing is skipped.",
  Skip: "The register is not 0, so the next character is skipped.",
  Fault: "",
};
// So many changes, and so many characters of output, are told.
const MOST_TOLD = 5;
const LONGEST_TOLD = 30;

function storyOfTest({ start, end }) {
  const holds = end.event === "LoopHolds";
  const wasInside = holds ? start.depth >= end.depth : start.depth > end.depth;
  const reason = hasTape
    ? `${nameOf(end.pointer)} is ${valuesAfter(current)(end.pointer)}`
    : `The test ${holds ? "holds" : "fails"}`;
  if (holds) return `${reason}, so the loop ${wasInside ? "goes round again" : "begins"}.`;
  return `${reason}, so the loop ${wasInside ? "ends" : "is skipped"}.`;
}

function storyOfWork({ start, end, taken, changes }) {
  const parts = changes.map(({ key, before, after }) => `${nameOf(key)}: ${before} → ${after}`);
  if (parts.length > MOST_TOLD + 1) parts.splice(MOST_TOLD, Infinity, "…");
  if (taken.some((step) => step.event === "Read")) {
    parts.unshift(end.read > start.read ? "Reads input" : "There is no input left");
  }
  if (hasTape && end.pointer !== start.pointer) parts.push(`The pointer moves to cell ${end.pointer}.`);
  if (end.printed > start.printed) {
    const characters = [...decode(OUTPUT, start.printed, end.printed)[1]];
    const text = characters.slice(0, LONGEST_TOLD).join("") + (characters[LONGEST_TOLD] ? "…" : "");
    parts.push(text ? `Prints ${JSON.stringify(text)}.` : "Prints one byte of a longer character.");
  }
  return parts;
}

function story(shown) {
  const { end, taken } = shown;
  const parts = storyOfWork(shown);
  const rounds = taken.filter(startsRound);
  if (rounds.length > 0 && taken.length > 1 && rounds[0] !== end) {
    const count = rounds.filter((step) => step.depth === rounds[0].depth).length;
    parts.unshift(`${count} ${count === 1 ? "round" : "rounds"} of the loop`);
  }
  if (parts.length > 0) return parts.join(" · ");
  if (end.event.startsWith("Loop")) return storyOfTest(shown);
  if (end.event === "Travel") return `The pointer heads ${end.heading.toLowerCase()}.`;
  if (end.event === "Switch") return `${nameOf(end.pointer)} is now the current register.`;
  return SENTENCES[end.event] ?? "Nothing changes.";
}

// Shows the state after the step `index`, and marks what has happened since the step `from`.
function show(index, from = previous(stride(), index)) {
  [current, cameFrom] = [index, from];
  const shown = stretch(from, index);
  const code = shown.lines.map((line) => codeLines.get(line));
  const source = shown.sources.map((offset) => segmentAt.get(offset)).filter(Boolean);
  mark("now", [...code, ...source]);
  // The output may grow, and take room from the panes that are scrolled below.
  showStreams(shown);
  showCells(shown);
  byId("story").textContent = story(shown);
  byId("ending").hidden = current < last && !byId("ending").classList.contains("always");
  reveal(current === 0 ? byId("code").firstElementChild : code[0]);
  if (!byId("traveller")) reveal(source[0]);
  showTraveller(shown.end);

  const [rank, lastRank] = [rankIn(STOPS[stride()], current), STOPS[stride()].length - 1];
  byId("scrub").max = lastRank;
  byId("scrub").value = rank;
  byId("count").value = `${String(rank).padStart(String(lastRank).length)} / ${lastRank}`;
  for (const id of ["first", "back"]) byId(id).setAttribute("aria-disabled", current === 0);
  for (const id of ["forward", "last"]) byId(id).setAttribute("aria-disabled", current === last);
}

// The controls.

let timer = null;

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").setAttribute("aria-pressed", false);
}

const forward = () => (current < last ? show(next(stride(), current), current) : show(last));

function play() {
  pause();
  const stepsPerSecond = Number(byId("speed").value);
  const stepsAtOnce = Math.ceil(stepsPerSecond / 40);
  const advance = () => {
    for (let count = 1; count < stepsAtOnce; count++) current = next(stride(), current);
    forward();
    if (current === last) pause();
  };
  if (current === last) show(0);
  timer = setInterval(advance, (1000 * stepsAtOnce) / stepsPerSecond);
  byId("play").setAttribute("aria-pressed", true);
}

function seek(index) {
  pause();
  show(index);
}

function seekRank(rank) {
  const stops = STOPS[stride()];
  seek(stops[Math.max(0, Math.min(rank, stops.length - 1))]);
}

function setStride(name) {
  byId("stride").value = name;
  show(current, cameFrom);
}

const actions = {
  first: () => seek(0),
  back: () => seek(previous(stride(), current)),
  play: () => (timer === null ? play() : pause()),
  forward: () => {
    pause();
    forward();
  },
  last: () => seek(last),
  theme: () => document.documentElement.classList.toggle("dark"),
};
for (const [id, action] of Object.entries(actions)) {
  byId(id).addEventListener("click", (event) => {
    action();
    // After a click with the mouse, Space should still play, and not press this button again.
    if (event.detail > 0) byId(id).blur();
  });
}
byId("scrub").addEventListener("input", () => seekRank(Number(byId("scrub").value)));
byId("stride").addEventListener("change", () => setStride(stride()));
byId("speed").addEventListener("change", () => timer === null || play());

// A presenter's remote control sends Page Up and Page Down.
const KEYS = {
  Home: "first", ArrowLeft: "back", PageUp: "back", " ": "play",
  ArrowRight: "forward", PageDown: "forward", End: "last",
};
const STRIDE_KEYS = { c: "command", l: "line", o: "loop" };
document.addEventListener("keydown", (event) => {
  const pressesControl = event.key === " " && event.target.closest("button, select, summary");
  if (pressesControl || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key in KEYS) actions[KEYS[event.key]]();
  else if (event.key.toLowerCase() in STRIDE_KEYS) setStride(STRIDE_KEYS[event.key.toLowerCase()]);
  else return;
  event.preventDefault();
});

for (const pane of [byId("source"), byId("code")]) {
  pane.addEventListener("pointerover", (event) => point(pointedAt(event)));
  // A finger leaves as soon as it lifts, and what it touched should stay lit.
  pane.addEventListener("pointerleave", (event) => event.pointerType === "touch" || point(null));
  pane.addEventListener("click", (event) => {
    if (pointedAt(event) && getSelection().isCollapsed) goTo(pointedAt(event));
  });
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const followTheme = () => document.documentElement.classList.toggle("dark", prefersDark.matches);
prefersDark.addEventListener("change", followTheme);
followTheme();

// `page.html#12` opens at step 12.
const followAddress = () => seekRank(parseInt(location.hash.slice(1), 10) || 0);
addEventListener("hashchange", followAddress);
addEventListener("resize", () => show(current, cameFrom));
followAddress();
