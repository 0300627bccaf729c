// Shows the machine: its tape or its registers, its input and output, and the pointer of a grid.

const hasTape = byId("cells").classList.contains("tape");
const hasCurrentRegister = byId("cells").classList.contains("with-current");

/** Control characters get their pictures, and those that have none become U+FFFD. */
const visible = (/** @type {string} */ text) =>
  text.replace(/(?![\t\n])[\p{Cc}\p{Bidi_Control}]/gu, (hidden) =>
    hidden < " " ? String.fromCharCode(0x2400 + hidden.charCodeAt(0)) : "\ufffd",
  );

/**
 * The bytes as text, cut at these offsets. A character that is cut in two goes to the later piece.
 * @param {Uint8Array} bytes @param {number[]} cuts
 */
function decode(bytes, ...cuts) {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return cuts.map((cut, index) =>
    visible(decoder.decode(bytes.subarray(cuts[index - 1] ?? 0, cut), { stream: true })),
  );
}

/** @param {string} value */
function asCharacter(value) {
  const code = Number(value);
  if (code === 10) return "'\\n'";
  if (code < 32 || code > (hasTape ? 126 : 0x10ffff)) return "";
  const character = String.fromCodePoint(code);
  return /\p{C}/u.test(character) ? "" : `'${character}'`;
}

const nameList = document.querySelector("template")?.content.children ?? [];
const cellNames = [...nameList].map((name) => name.textContent);
const registerNames = allIn(byId("cells"), "small").map((name) => name.textContent);
/** @param {number} key */
const nameOf = (key) => (hasTape ? cellNames[key] || `cell ${key}` : registerNames[key]);

let leftmostCell = 0;
// In characters of a value. A name is in smaller type, and a very long one is cut.
let cellWidth = Math.max(3, ...cellNames.map((name) => 0.7 * Math.min(name.length, 14)));
for (const frame of film) {
  leftmostCell = Math.min(leftmostCell, frame.pointer);
  for (const [key, value] of frame.changes) {
    leftmostCell = Math.min(leftmostCell, key);
    cellWidth = Math.max(cellWidth, value.length);
  }
}

/** The position of the leftmost cell that is shown. */
let firstCell = 0;

/** @param {number} position */
function blankCell(position) {
  const name = cellNames.some(Boolean) ? [element("b", cellNames[position] ?? "")] : [];
  const number = element("small", String(position));
  const cell = element("div", number, ...name, element("strong"), element("span"));
  cell.className = "cell";
  return cell;
}

/**
 * Lays out as many cells as fit, and moves along the tape only when the pointer nears an edge.
 * @param {number} pointer
 */
function layOutTape(pointer) {
  const cells = byId("cells");
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const ringSize = Number(cells.dataset.ring ?? Infinity);
  // In rem, with the padding and the gaps that style.css gives to `#cells` and `.cell`.
  const [room, roomForCell] = [cells.clientWidth / rem - 1.5, 0.7 * cellWidth + 1.1];
  const count = Math.min(Math.max(1, Math.floor(room / roomForCell)), ringSize);
  const margin = Math.min(2, Math.floor((count - 1) / 2));
  const leftmostShown = Math.min(firstCell, Math.max(pointer - margin, leftmostCell));
  firstCell = Math.min(Math.max(leftmostShown, pointer + margin + 1 - count), ringSize - count);
  const blanks = Array.from({ length: count }, (_, index) => blankCell(firstCell + index));
  cells.replaceChildren(...blanks);
}

/** @param {Stretch} shown */
function showCells({ end, changes, valueAtEnd }) {
  if (hasTape) layOutTape(end.pointer);
  for (const [index, cell] of allIn(byId("cells"), ".cell").entries()) {
    const key = hasTape ? firstCell + index : index;
    const value = valueAtEnd(key);
    const isChanged = changes.some((change) => change.key === key);
    cell.querySelector("strong")?.replaceChildren(value);
    cell.querySelector("span")?.replaceChildren(asCharacter(value));
    cell.classList.toggle("zero", value === "0");
    cell.classList.toggle("here", (hasTape || hasCurrentRegister) && key === end.pointer);
    cell.classList.toggle("changed", isChanged);
  }
}

/** @param {Stretch} shown */
function showStreams({ start, end }) {
  const output = byId("output");
  const [earlier, printed] = decode(OUTPUT, start.printed, end.printed);
  output.replaceChildren(earlier, element("mark", printed.replaceAll("\n", "↵\n")));
  output.parentElement?.scrollTo(0, output.scrollHeight);

  const input = document.getElementById("input");
  const [used, read, unread] = decode(INPUT, start.read, end.read, INPUT.length);
  input?.replaceChildren(element("span", used), element("mark", read), unread);
  if (read) reveal(input?.children[1]);
}

/** The outline that travels over a grid. Other pages have none. */
const traveller = document.getElementById("traveller");

/** @param {Frame} frame */
function showTraveller(frame) {
  const cell = segmentAt.get(frame.pointer);
  if (!traveller || !cell) return;
  traveller.hidden = false;
  traveller.className = frame.heading ?? "Right";
  traveller.style.width = `${cell.offsetWidth}px`;
  traveller.style.height = `${cell.offsetHeight}px`;
  traveller.style.transform = `translate(${cell.offsetLeft}px, ${cell.offsetTop}px)`;
  reveal(cell, { sideways: true });
}
