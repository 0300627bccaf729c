// Says in words what a step has done.

/** For frames that change nothing, by their event. @type {Record<string, string>} */
const SENTENCES = {
  Start: EARLIER_COMMANDS ? `${EARLIER_COMMANDS} commands have run.` : "Nothing has run yet.",
  TestHolds: "The test holds, so the block under it runs.",
  TestFails: "The test fails, so the block under it is skipped.",
  Round: "A round of the loop begins.",
  Jump: "The program jumps.",
  Proceed: "The register is 0, so nothing is skipped.",
  Skip: "The register is not 0, so the next character is skipped.",
  Fault: "",
};
const MOST_CHANGES_TOLD = 5;
const MOST_CHARACTERS_TOLD = 30;

/** @param {Stretch} shown */
function storyOfTest({ start, end, valueAtEnd }) {
  const holds = end.event === "LoopHolds";
  const wasInside = holds ? start.depth >= end.depth : start.depth > end.depth;
  const reason = hasTape
    ? `${nameOf(end.pointer)} is ${valueAtEnd(end.pointer)}`
    : `The test ${holds ? "holds" : "fails"}`;
  if (holds) return `${reason}, so the loop ${wasInside ? "goes round again" : "begins"}.`;
  return `${reason}, so the loop ${wasInside ? "ends" : "is skipped"}.`;
}

/** @param {Stretch} shown */
function storyOfWork({ start, end, taken, changes }) {
  const parts = changes.map(({ key, before, after }) => `${nameOf(key)}: ${before} → ${after}`);
  if (parts.length > MOST_CHANGES_TOLD + 1) parts.splice(MOST_CHANGES_TOLD, Infinity, "…");
  if (taken.some((frame) => frame.event === "Read")) {
    parts.unshift(end.read > start.read ? "Reads input" : "There is no input left");
  }
  if (hasTape && end.pointer !== start.pointer) {
    parts.push(`The pointer moves to cell ${end.pointer}.`);
  }
  if (end.printed > start.printed) {
    const characters = [...decode(OUTPUT, start.printed, end.printed)[1]];
    const rest = characters.length > MOST_CHARACTERS_TOLD ? "…" : "";
    const text = characters.slice(0, MOST_CHARACTERS_TOLD).join("") + rest;
    parts.push(text ? `Prints ${JSON.stringify(text)}.` : "Prints one byte of a longer character.");
  }
  return parts;
}

/** @param {Stretch} shown */
function story(shown) {
  const { end, taken } = shown;
  const parts = storyOfWork(shown);
  const rounds = taken.filter(startsRound);
  if (rounds.length > 0 && taken.length > 1 && rounds[0] !== end) {
    const count = rounds.filter((frame) => frame.depth === rounds[0].depth).length;
    parts.unshift(`${count} ${count === 1 ? "round" : "rounds"} of the loop`);
  }
  if (parts.length > 0) return parts.join(" · ");
  if (end.event.startsWith("Loop")) return storyOfTest(shown);
  if (end.event === "Travel") return `The pointer heads ${end.heading?.toLowerCase()}.`;
  if (end.event === "Switch") return `${nameOf(end.pointer)} is now the current register.`;
  return SENTENCES[end.event] ?? "Nothing changes.";
}
