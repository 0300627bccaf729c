// Shows one place in the recording, and answers the keys, the buttons and the mouse.

const stride = () => /** @type {Stride} */ (control("stride").value);
/** The frame that is shown, and the one that the last step set out from. */
let current = 0;
let cameFrom = 0;

/**
 * Shows the state after the frame `index`, and marks what has happened since the frame `from`.
 * @param {number} index
 */
function show(index, from = previous(stride(), index)) {
  [current, cameFrom] = [index, from];
  const shown = stretch(from, index);
  const [code, source] = [codeLinesFor(shown.lines), segmentsFor(shown.sources)];
  mark("now", [...code, ...source]);
  // The output may grow, and take room from the panes that are scrolled below.
  showStreams(shown);
  showCells(shown);
  byId("story").textContent = story(shown);
  byId("ending").hidden = current < last && !byId("ending").classList.contains("always");
  reveal(current === 0 ? byId("code").firstElementChild : code[0]);
  if (traveller) showTraveller(shown.end);
  else reveal(source[0]);
  showControls();
}

function showControls() {
  const stops = STOPS[stride()];
  const [rank, lastRank] = [rankIn(stops, current), stops.length - 1];
  control("scrub").max = String(lastRank);
  control("scrub").value = String(rank);
  const earlier = stride() === "command" ? EARLIER_COMMANDS : 0;
  const total = String(earlier + lastRank);
  control("count").value = `${String(earlier + rank).padStart(total.length)} / ${total}`;
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(current === 0);
  for (const id of ["forward", "last"]) byId(id).ariaDisabled = String(current === last);
  byId("breakpoint").ariaPressed = String(isAtBreakpoint(film[current]));
}

/** While the recording plays. @type {number | undefined} */
let timer;

function pause() {
  clearInterval(timer);
  timer = undefined;
  byId("play").ariaPressed = "false";
}

function play() {
  pause();
  const stepsPerSecond = Number(control("speed").value);
  const stepsAtOnce = Math.ceil(stepsPerSecond / 40);
  const advance = () => {
    let [from, to, mustStop] = [current, current, false];
    for (let count = 0; count < stepsAtOnce && !mustStop; count++) {
      [from, to] = [to, next(stride(), to)];
      mustStop = to === last || film.slice(from + 1, to + 1).some(isAtBreakpoint);
    }
    show(to, from);
    if (mustStop) pause();
  };
  if (current === last) show(0);
  timer = setInterval(advance, (1000 * stepsAtOnce) / stepsPerSecond);
  byId("play").ariaPressed = "true";
}

/** @param {number} index */
function seek(index) {
  pause();
  show(index);
}

/** Goes to the stop with this number. @param {number} rank */
function seekRank(rank) {
  const stops = STOPS[stride()];
  seek(stops[Math.max(0, Math.min(rank, stops.length - 1))]);
}

/** Shows exactly this frame, though it may lie in the middle of a line. @param {number} index */
function seekFrame(index) {
  pause();
  show(index, stopBefore(STOPS.command, index));
}

function forward() {
  pause();
  if (current < last) show(next(stride(), current), current);
}

function toNextBreakpoint() {
  const found = film.findIndex((frame, index) => index > current && isAtBreakpoint(frame));
  seekFrame(found >= 0 ? found : last);
  if (found < 0 && breakpoints.size > 0 && document.getElementById("later")) {
    tellPlayground({ kind: "record", focus: { breakpointAfter: COMMANDS } });
  }
}

function toPreviousBreakpoint() {
  const found = film.findLastIndex((frame, index) => index < current && isAtBreakpoint(frame));
  seekFrame(Math.max(found, 0));
}

/** Goes to the next time that this runs, starting over at the end. @param {HTMLElement} part */
function goTo(part) {
  const line = Number(part.dataset.line);
  const runs = (/** @type {Frame} */ frame) =>
    frame.source === offsetOf(part) || (frame.firstLine <= line && line < frame.endLine);
  const stops = STOPS[part.dataset.line ? "line" : stride()];
  const later = film.findIndex((frame, index) => index > current && runs(frame));
  const found = later >= 0 ? later : film.findIndex(runs);
  // A label is no command, but it belongs to a line.
  const [owner] = part.dataset.lines ? codeLinesFor(linesOf(part)) : [];
  if (found >= 0) seek(stopAfter(stops, found - 1));
  else if (owner) goTo(owner);
}

/** @param {Stride} name */
function setStride(name) {
  control("stride").value = name;
  show(current, cameFrom);
}

/** By the id of their buttons. @type {Record<string, () => unknown>} */
const ACTIONS = {
  first: () => seek(0),
  back: () => seek(previous(stride(), current)),
  play: () => (timer === undefined ? play() : pause()),
  forward,
  last: () => seek(last),
  breakpoint: () => {
    const command = segmentsFor([film[current].source]);
    toggleBreakpoints(command, command);
    showControls();
  },
  "next-breakpoint": toNextBreakpoint,
  "previous-breakpoint": toPreviousBreakpoint,
  earlier: () => tellPlayground({ kind: "record", focus: { command: EARLIER_COMMANDS } }),
  later: () => tellPlayground({ kind: "record", focus: { command: COMMANDS } }),
  theme: () => document.documentElement.classList.toggle("dark"),
};
for (const [id, action] of Object.entries(ACTIONS)) {
  document.getElementById(id)?.addEventListener("click", (event) => {
    action();
    // After a click with the mouse, Space should still play, and not press this button again.
    if (event.detail > 0) byId(id).blur();
  });
}
byId("scrub").addEventListener("input", () => seekRank(Number(control("scrub").value)));
byId("stride").addEventListener("change", () => setStride(stride()));
byId("speed").addEventListener("change", () => timer === undefined || play());

/** By the key's name in lower case. @type {Map<string, () => unknown>} */
const KEYS = new Map([
  ["home", ACTIONS.first],
  ["arrowleft", ACTIONS.back],
  [" ", ACTIONS.play],
  ["arrowright", ACTIONS.forward],
  ["end", ACTIONS.last],
  // A presenter's remote control sends these two.
  ["pageup", ACTIONS.back],
  ["pagedown", ACTIONS.forward],
  ["b", ACTIONS.breakpoint],
  ["f9", ACTIONS.breakpoint],
  ["n", toNextBreakpoint],
  ["p", toPreviousBreakpoint],
  ["c", () => setStride("command")],
  ["l", () => setStride("line")],
  ["o", () => setStride("loop")],
  ["escape", () => tellPlayground({ kind: "close" })],
]);
document.addEventListener("keydown", (event) => {
  const target = /** @type {Element} */ (event.target);
  const pressesControl = event.key === " " && target.closest("button, select, summary");
  // In the playground this key runs to a breakpoint, so here it goes on to the next.
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) toNextBreakpoint();
  const action = KEYS.get(event.key.toLowerCase());
  if (!action || pressesControl || event.altKey || event.ctrlKey || event.metaKey) return;
  action();
  event.preventDefault();
});

/** A click on a line's number toggles a breakpoint. Elsewhere it goes there. */
function answerClick(/** @type {MouseEvent} */ event) {
  const [target, part] = [/** @type {HTMLElement} */ (event.target), pointedAt(event)];
  const isInGutter = event.offsetX < parseFloat(getComputedStyle(target).paddingLeft);
  if (target.matches("small[data-number]")) toggleOnSourceLine(target);
  else if (target.dataset.line && isInGutter) toggleOnCodeLine(Number(target.dataset.line));
  else if (part && getSelection()?.isCollapsed) goTo(part);
  showControls();
}

for (const pane of [byId("source"), byId("code")]) {
  pane.addEventListener("pointerover", (event) => point(pointedAt(event)));
  // A finger leaves as soon as it lifts, and what it touched should stay lit.
  pane.addEventListener("pointerleave", (event) => event.pointerType === "touch" || point(null));
  pane.addEventListener("click", answerClick);
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const followTheme = () => document.documentElement.classList.toggle("dark", prefersDark.matches);
prefersDark.addEventListener("change", followTheme);
followTheme();
// The playground has a switch of its own, and says which way that stands.
addEventListener("message", ({ source, data }) => {
  if (source === parent && typeof data?.isDark === "boolean") {
    document.documentElement.classList.toggle("dark", data.isDark);
  }
});

// `page.html#12` opens at step 12.
const followAddress = () => seekRank(parseInt(location.hash.slice(1), 10) || 0);
addEventListener("hashchange", followAddress);
showBreakpoints();
if (location.hash) followAddress();
else seekFrame(FOCUS ?? last);

// A frame may get its size only after this script has run, and then there is no `resize` event.
new ResizeObserver(() => show(current, cameFrom)).observe(document.documentElement);
