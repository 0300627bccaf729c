// Breakpoints in the source editor. Each is on one character, and moves with it.

import { type EditorState, MapMode, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutterLineClass } from "@codemirror/view";

const replace = StateEffect.define<number[]>();
const underline = Decoration.mark({ class: "breakpoint" });
const numberMark = new (class extends GutterMarker {
  override elementClass = "has-breakpoint";
})();

/** The positions, in order. */
export const breakpoints = StateField.define<number[]>({
  create: () => [],
  update(positions, { effects, changes, docChanged, newDoc }) {
    const wanted = effects.find((effect) => effect.is(replace))?.value as number[] | undefined;
    if (wanted) {
      const inText = wanted.filter((position) => position >= 0 && position < newDoc.length);
      return [...new Set(inText)].sort((one, other) => one - other);
    }
    if (!docChanged) return positions;
    return positions.flatMap((position) => changes.mapPos(position, 1, MapMode.TrackAfter) ?? []);
  },
  provide: (field) => [
    EditorView.decorations.from(field, (positions) =>
      Decoration.set(positions.map((position) => underline.range(position, position + 1))),
    ),
    gutterLineClass.compute([field], markedNumbers),
  ],
});

function markedNumbers(state: EditorState): RangeSet<GutterMarker> {
  const lineStarts = state.field(breakpoints).map((position) => state.doc.lineAt(position).from);
  return RangeSet.of([...new Set(lineStarts)].map((start) => numberMark.range(start)));
}

export function setBreakpoints(view: EditorView, positions: number[]): void {
  view.dispatch({ effects: replace.of(positions) });
}

/**
 * Clears the breakpoints from `from` to `to`. If there are none, it toggles one on the command that
 * `commandFrom` finds there or further on.
 */
export async function toggleBreakpoint(
  view: EditorView,
  { from, to }: { from: number; to: number },
  commandFrom: (position: number) => Promise<number | null>,
): Promise<void> {
  const before = view.state.field(breakpoints);
  const others = before.filter((position) => position < from || position > to);
  if (others.length < before.length) return setBreakpoints(view, others);
  const text = view.state.doc;
  const command = await commandFrom(from);
  if (command === null || view.state.doc !== text) return;
  const rest = before.filter((position) => position !== command);
  setBreakpoints(view, before.includes(command) ? rest : [...rest, command]);
}
