// Lights the code for the source that the mouse or the cursor is on, and the source for the code.

import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Link } from "./protocol.ts";

const light = StateEffect.define<DecorationSet>();
const litLine = Decoration.line({ class: "pointed" });
const litText = Decoration.mark({ class: "pointed" });

const lit = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    for (const effect of effects) if (effect.is(light)) return effect.value;
    return docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Tells `onPoint` of each position that the user goes to, and null when the mouse leaves. */
export function pointing(onPoint: (position: number | null) => void): Extension {
  return [
    lit,
    EditorView.domEventHandlers({
      mousemove: (event, view) => onPoint(event.buttons ? null : positionUnder(event, view)),
      mouseleave: () => onPoint(null),
    }),
    EditorView.updateListener.of(({ selectionSet, docChanged, state }) => {
      // An editor may not be changed while it reports a change.
      if (selectionSet && !docChanged) queueMicrotask(() => onPoint(state.selection.main.head));
    }),
  ];
}

/** The position before the character under the mouse, on whichever half of it the mouse is. */
function positionUnder(event: MouseEvent, view: EditorView): number | null {
  const position = view.posAtCoords(event);
  if (position === null || position === view.lineBlockAt(position).from) return position;
  return (view.coordsAtPos(position)?.left ?? 0) > event.x ? position - 1 : position;
}

export class Highlights {
  /** With positions in the editor, not bytes. Empty while the code is out of date. */
  private links: Link[] = [];
  private litLines = "";

  constructor(
    private readonly source: EditorView,
    private readonly code: EditorView,
  ) {}

  setLinks(links: Link[]): void {
    this.links = links.filter(([line, from, to]) => line < this.code.state.doc.lines && from < to);
    this.litLines = "";
  }

  pointAtSource(position: number | null): void {
    const covering = (at: number) => this.links.filter(([, from, to]) => from <= at && at < to);
    let found = position === null ? [] : covering(position);
    // A cursor just after a command is on it too, as it is when the command has just been typed.
    if (position !== null && found.length === 0) found = covering(position - 1);
    this.light(new Set(found.map(([line]) => line)), this.code);
  }

  pointAtCode(position: number | null): void {
    const { doc } = this.code.state;
    const lines =
      position === null || position > doc.length ? [] : [doc.lineAt(position).number - 1];
    this.light(new Set(lines), this.source);
  }

  /** Lights these lines of code and all their source, and brings them into sight in `other`. */
  private light(lines: Set<number>, other: EditorView): void {
    if ([...lines].join() === this.litLines) return;
    this.litLines = [...lines].join();
    const links = this.links.filter(([line]) => lines.has(line));
    const starts = new Set(links.map(([line]) => this.code.state.doc.line(line + 1).from));
    const codeMarks = [...starts].map((start) => litLine.range(start));
    const sourceMarks = links.map(([, from, to]) => litText.range(from, to));
    this.code.dispatch({ effects: light.of(Decoration.set(codeMarks, true)) });
    this.source.dispatch({ effects: light.of(Decoration.set(sourceMarks, true)) });
    const [first] = other === this.code ? codeMarks : sourceMarks;
    if (first) reveal(other, first.from);
  }
}

/** Scrolls only the editor. Its own `scrollIntoView` would move a phone's whole page too. */
export function reveal(view: EditorView, position: number): void {
  const pane = view.scrollDOM;
  const paneTop = pane.getBoundingClientRect().top;
  const lineTop =
    view.coordsAtPos(position)?.top ?? view.documentTop + view.lineBlockAt(position).top;
  const depth = lineTop - paneTop;
  if (depth < 0 || depth > pane.clientHeight - view.defaultLineHeight) {
    pane.scrollTop += depth - pane.clientHeight / 3;
  }
}
