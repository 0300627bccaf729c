// The two CodeMirror editors: one for the source, and a read-only one for its translation.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { cppLanguage } from "@codemirror/lang-cpp";
import { pythonLanguage } from "@codemirror/lang-python";
import { rustLanguage } from "@codemirror/lang-rust";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  highlightSpecialChars,
  keymap,
  MatchDecorator,
  ViewPlugin,
} from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Target } from "./protocol.ts";

const GRAMMARS: Record<string, Extension> = {
  c: cppLanguage,
  rust: rustLanguage,
  python: pythonLanguage,
};
const language = new Compartment();
const undoing = new Compartment();

export function sourceEditor(parent: HTMLElement, extensions: Extension): EditorView {
  const editing = [undoing.of(history()), keymap.of([...defaultKeymap, ...historyKeymap])];
  return editor(parent, "Source", [editing, bracketMatching({ brackets: "[]" }), extensions]);
}

/** To undo the opening of other work would bring back the old text under the new settings. */
export function replaceWithoutUndo(view: EditorView, text: string): void {
  const changes = { from: 0, to: view.state.doc.length, insert: text };
  view.dispatch({ changes, effects: undoing.reconfigure([]) });
  view.dispatch({ effects: undoing.reconfigure(history()) });
}

export function codeViewer(parent: HTMLElement, extensions: Extension): EditorView {
  // It has a cursor, for the keyboard's sake, but brings up no keyboard on a phone.
  const reading = [
    EditorState.readOnly.of(true),
    EditorView.contentAttributes.of({ inputmode: "none" }),
    keymap.of(defaultKeymap),
  ];
  return editor(parent, "Translation", [reading, syntaxHighlighting(classHighlighter), extensions]);
}

function editor(parent: HTMLElement, label: string, extensions: Extension): EditorView {
  const named = EditorView.contentAttributes.of({ "aria-label": label });
  return new EditorView({
    parent,
    extensions: [named, highlightSpecialChars(), language.of([]), extensions],
  });
}

const shownLanguages = new WeakMap<EditorView, Target>();

/** Colours the text. An esolang's lines also wrap, since a whole program is often one line. */
export function setLanguage(view: EditorView, target: Target): void {
  if (shownLanguages.get(view) === target) return;
  shownLanguages.set(view, target);
  const { name, commands } = target;
  const extension =
    commands === null ? GRAMMARS[name] : [colouredCommands(commands), EditorView.lineWrapping];
  view.dispatch({ effects: language.reconfigure(extension) });
}

function colouredCommands(commands: string): Extension {
  const escaped = commands.replace(/[\\\]^-]/g, "\\$&");
  const decorator = new MatchDecorator({
    regexp: new RegExp(`[${escaped}]+`, "g"),
    decoration: Decoration.mark({ class: "command" }),
  });
  const plugin = (view: EditorView) => ({
    marks: decorator.createDeco(view),
    update(update: Parameters<MatchDecorator["updateDeco"]>[0]) {
      this.marks = decorator.updateDeco(update, this.marks);
    },
  });
  return ViewPlugin.define(plugin, { decorations: ({ marks }) => marks });
}

/** Changes only the part that differs, so that the view stays where it was scrolled to. */
export function setText(view: EditorView, text: string): void {
  const old = view.state.doc.toString();
  const shorter = Math.min(old.length, text.length);
  let [sameStart, sameEnd] = [0, 0];
  while (sameStart < shorter && old[sameStart] === text[sameStart]) sameStart++;
  while (sameStart + sameEnd < shorter && old.at(-1 - sameEnd) === text.at(-1 - sameEnd)) sameEnd++;
  const insert = text.slice(sameStart, text.length - sameEnd);
  view.dispatch({ changes: { from: sameStart, to: old.length - sameEnd, insert } });
}
