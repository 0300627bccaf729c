// Replays the recorded steps. Step 0 is the start, and step n shows the state after the nth one.

const byId = (id) => document.getElementById(id);
const hasTape = byId("cells").classList.contains("tape");
const steps = [["Start", 0, 0, 0, 0, 0, 0, 0, []], ...STEPS].map(
  ([event, firstLine, endLine, start, end, pointer, printed, read, changes, heading]) => ({
    event, start, end, pointer, printed, read, changes, heading,
    lines: Array.from({ length: endLine - firstLine }, (_, index) => firstLine + index),
  }),
);
const last = steps.length - 1;
let current = 0;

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
  const source = lines.flatMap((line) => segmentsOf.get(line));
  mark("pointed", [...code, ...source]);
  if (element?.dataset.line) reveal(source[0], true);
  else reveal(code[0]);
}

// Goes to the next step that runs this line or command, starting over at the end.
function goTo(element) {
  const lines = linesOf(element);
  const runs = (step) =>
    step.lines.some((line) => lines.includes(line)) &&
    (element.dataset.line || commandsOf(step).includes(element));
  const later = steps.findIndex((step, index) => index > current && runs(step));
  const found = later >= 0 ? later : steps.findIndex(runs);
  if (found >= 0) seek(found);
}

function commandsOf(step) {
  if (step.event === "Travel") return [segmentAt.get(step.pointer)];
  const isInStep = ({ dataset, className }) =>
    dataset.at >= step.start &&
    (dataset.at < step.end || (className.includes("file-end") && dataset.at <= step.end));
  return step.lines.flatMap((line) => segmentsOf.get(line) ?? []).filter(isInStep);
}

// The state.

function valuesAfter(index) {
  const values = new Map();
  for (const step of steps.slice(0, index + 1)) {
    for (const [key, value] of step.changes) values.set(key, value);
  }
  return (key) => values.get(key) ?? "0";
}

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

let firstCell = 0;
const leftmostCell = steps.reduce(
  (least, step) => step.changes.reduce((lower, [key]) => Math.min(lower, key), Math.min(least, step.pointer)),
  0,
);
const widestValue = steps.reduce(
  (widest, step) => step.changes.reduce((most, [, value]) => Math.max(most, value.length), widest),
  3,
);

// Lays out as many cells as fit, and moves along the tape only when the pointer nears an edge.
function layOutTape(pointer) {
  const cells = byId("cells");
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const count = Math.max(1, Math.floor((cells.clientWidth / rem - 1.5) / (0.7 * widestValue + 1.1)));
  const margin = Math.min(2, Math.floor((count - 1) / 2));
  const leftmostShown = Math.min(firstCell, Math.max(pointer - margin, leftmostCell));
  firstCell = Math.max(leftmostShown, pointer + margin + 1 - count);
  const blank = (_, index) => {
    const cell = element("div", element("small", firstCell + index), element("strong"), element("span"));
    cell.className = "cell";
    return cell;
  };
  cells.replaceChildren(...Array.from({ length: count }, blank));
}

function showCells(step, valueOf) {
  if (hasTape) layOutTape(step.pointer);
  [...byId("cells").children].forEach((cell, index) => {
    const key = hasTape ? firstCell + index : index;
    cell.children[1].textContent = valueOf(key);
    cell.children[2].textContent = asCharacter(valueOf(key));
    cell.classList.toggle("zero", valueOf(key) === "0");
    cell.classList.toggle("here", hasTape && key === step.pointer);
    cell.classList.toggle("changed", step.changes.some(([changed]) => changed === key));
  });
}

function showStreams(step, before) {
  const [earlier, printed] = decode(OUTPUT, before.printed, step.printed);
  byId("output").replaceChildren(earlier, element("mark", printed.replace("\n", "↵\n")));
  byId("output").parentElement.scrollTop = byId("output").scrollHeight;
  const [used, read, unread] = decode(INPUT, before.read, step.read, INPUT.length);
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
};

function story(step, before) {
  if (step.event in SENTENCES) return SENTENCES[step.event];
  if (step.event === "Travel") return `The pointer heads ${step.heading.toLowerCase()}.`;
  if (step.event === "Fault") return "";
  const oldValue = valuesAfter(current - 1);
  const name = (key) => (hasTape ? `cell ${key}` : byId("cells").children[key].firstChild.textContent);
  const parts = step.changes.map(([key, value]) => `${name(key)}: ${oldValue(key)} → ${value}`);
  if (parts.length > 6) parts.splice(5, Infinity, "…");
  if (step.event === "Read") parts.unshift(step.read > before.read ? "Reads input" : "There is no input left");
  if (hasTape && step.pointer !== before.pointer) parts.push(`The pointer moves to cell ${step.pointer}.`);
  if (step.printed > before.printed) {
    const [, text] = decode(OUTPUT, before.printed, step.printed);
    parts.push(text ? `Prints ${JSON.stringify(text)}.` : "Prints one byte of a longer character.");
  }
  return parts.join(" · ") || "Nothing changes.";
}

function show(index) {
  current = Math.max(0, Math.min(last, index));
  const [step, before] = [steps[current], steps[Math.max(0, current - 1)]];
  const code = step.lines.map((line) => codeLines.get(line));
  const source = commandsOf(step);
  mark("now", [...code, ...source]);
  reveal(current === 0 ? byId("code").firstElementChild : code[0]);
  if (!byId("traveller")) reveal(source[0]);
  showTraveller(step);
  showCells(step, valuesAfter(current));
  showStreams(step, before);
  byId("story").textContent = story(step, before);
  byId("ending").hidden = current < last && !byId("ending").classList.contains("always");
  byId("scrub").value = current;
  byId("count").value = `${String(current).padStart(String(last).length)} / ${last}`;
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

function play() {
  pause();
  const stepsPerSecond = Number(byId("speed").value);
  const stride = Math.ceil(stepsPerSecond / 40);
  const advance = () => {
    show(current + stride);
    if (current === last) pause();
  };
  if (current === last) show(0);
  timer = setInterval(advance, (1000 * stride) / stepsPerSecond);
  byId("play").setAttribute("aria-pressed", true);
}

function seek(index) {
  pause();
  show(index);
}

const actions = {
  first: () => seek(0),
  back: () => seek(current - 1),
  play: () => (timer === null ? play() : pause()),
  forward: () => seek(current + 1),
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
byId("scrub").addEventListener("input", () => seek(Number(byId("scrub").value)));
byId("speed").addEventListener("change", () => timer === null || play());

// A presenter's remote control sends Page Up and Page Down.
const KEYS = {
  Home: "first", ArrowLeft: "back", PageUp: "back", " ": "play",
  ArrowRight: "forward", PageDown: "forward", End: "last",
};
document.addEventListener("keydown", (event) => {
  const pressesControl = event.key === " " && event.target.closest("button, select, summary");
  if (!(event.key in KEYS) || pressesControl || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  actions[KEYS[event.key]]();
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
const followAddress = () => seek(parseInt(location.hash.slice(1), 10) || 0);
addEventListener("hashchange", followAddress);
addEventListener("resize", () => show(current));
followAddress();
