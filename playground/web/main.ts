// Joins the parts of the playground up. This is the place to start reading.

import { EditorView, lineNumbers } from "@codemirror/view";
import { breakpoints, setBreakpoints, toggleBreakpoint } from "./breakpoints.ts";
import { targetNamed } from "./bundled.ts";
import { codeViewer, replaceWithoutUndo, setLanguage, sourceEditor } from "./editors.ts";
import { byId, notify, onClick } from "./elements.ts";
import { Engine } from "./engine.ts";
import { Follower } from "./follower.ts";
import { Highlights, pointing } from "./highlights.ts";
import { Offsets } from "./offsets.ts";
import { Problems } from "./problems.ts";
import { problemsIn } from "./protocol.ts";
import { Runner } from "./runner.ts";
import { readSettings, setUpSettings, writeSettings } from "./settings.ts";
import { Shelf } from "./shelf.ts";
import { TranslationPane } from "./translation.ts";
import type { Work } from "./work.ts";

const input = byId<HTMLTextAreaElement>("input");
const source: EditorView = sourceEditor(byId("source"), [
  breakpoints,
  lineNumbers({
    domEventHandlers: {
      click(view, line) {
        void toggleBreakpoint(view, line, commandFrom);
        return true;
      },
    },
  }),
  pointing((position) => highlights.pointAtSource(position)),
  EditorView.updateListener.of(({ docChanged, state, startState }) => {
    if (docChanged) workChanged();
    else if (state.field(breakpoints) !== startState.field(breakpoints)) shelf.saveSoon();
  }),
]);
const code = codeViewer(byId("code"), [
  lineNumbers(),
  pointing((position) => highlights.pointAtCode(position)),
]);

const highlights = new Highlights(source, code);
const problems = new Problems(source);
const checker = new Follower(
  () => ({ kind: "check", work: work() }),
  (answer) => problems.show("source", problemsIn(answer)),
);
const cursor = () => (source.hasFocus ? source.state.selection.main.head : null);
const translation = new TranslationPane(code, work, problems, highlights, cursor);
const runner = new Runner(source, work, problems);
const shelf = new Shelf(work, open);
const commandFinder = new Engine();

function work(): Work {
  return {
    source: source.state.doc.toString(),
    input: input.value,
    settings: readSettings(),
    breakpoints: source.state.field(breakpoints),
  };
}

function open(other: Work): void {
  writeSettings(other.settings);
  input.value = other.input;
  replaceWithoutUndo(source, other.source);
  runner.clear();
  setBreakpoints(source, other.breakpoints);
  workChanged();
}

let isRefreshDue = false;

/** Several changes at once lead to one refresh, after the editor has finished its own update. */
function workChanged(): void {
  byId<HTMLSelectElement>("open").selectedIndex = 0;
  if (isRefreshDue) return;
  isRefreshDue = true;
  queueMicrotask(() => {
    isRefreshDue = false;
    setLanguage(source, targetNamed(readSettings().from));
    problems.forget();
    runner.workChanged();
    translation.refresh();
    checker.refresh();
    shelf.saveSoon();
  });
}

async function commandFrom(position: number): Promise<number | null> {
  const current = work();
  const offsets = new Offsets(current.source);
  const offset = offsets.toBytes(position);
  const answer = await commandFinder.ask({ kind: "findCommand", work: current, offset });
  if (answer === null) return null;
  if (answer.kind !== "foundCommand") notify("A breakpoint needs a program without errors.");
  else if (answer.offset === null) notify("There is no command here or further on.");
  else return offsets.toPosition(answer.offset);
  return null;
}

function toggleAtCursor(): void {
  const { head } = source.state.selection.main;
  void toggleBreakpoint(source, { from: head, to: head }, commandFrom);
}

const step = () => runner.record({ command: 0 });

setUpSettings(workChanged);
input.addEventListener("input", workChanged);
// In another language, other characters are commands.
byId("from").addEventListener("input", () => setBreakpoints(source, []));
onClick("run", () => runner.run());
onClick("step", step);
onClick("stop", () => runner.stop());
onClick("edit", () => runner.abandon());
onClick("breakpoint", toggleAtCursor);
onClick("help", () => byId<HTMLDialogElement>("help-dialog").showModal());
onClick("toggle-options", () => {
  byId("options").hidden = !byId("options").hidden;
  byId("toggle-options").ariaExpanded = String(!byId("options").hidden);
  // On a phone the button stays in sight when the page is scrolled, and the panel does not.
  if (!byId("options").hidden) scrollTo(0, 0);
});

function answerKey(event: KeyboardEvent): void {
  if (document.querySelector("dialog[open]")) return;
  // The editor has its own use for Escape, so that key goes on to it.
  if (event.key === "Escape") runner.abandon();
  if (event.key === "F9") toggleAtCursor();
  else if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  else void (event.shiftKey ? step() : runner.run());
  event.preventDefault();
  event.stopPropagation();
}
document.addEventListener("keydown", answerKey, { capture: true });

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const followTheme = () => document.documentElement.classList.toggle("dark", prefersDark.matches);
prefersDark.addEventListener("change", followTheme);
followTheme();
onClick("theme", () => {
  document.documentElement.classList.toggle("dark");
  runner.passOnTheme();
});

void shelf.openFirstWork();
