// Breakpoints in the source editor. Each is on one character, and moves with it.

import { invertedEffects } from "@codemirror/commands";
import {
  type ChangeDesc,
  type EditorState,
  MapMode,
  RangeSet,
  StateEffect,
  StateField,
} from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutterLineClass } from "@codemirror/view";

const replace = StateEffect.define<number[]>();
/** Puts one back, when the deletion of its character is undone. */
const restore = StateEffect.define<number>({
  map: (position, changes) => changes.mapPos(position),
});
const underline = Decoration.mark({ class: "breakpoint" });
const numberMark = new (class extends GutterMarker {
  override elementClass = "has-breakpoint";
})();

/** The positions, in order. */
export const breakpoints = StateField.define<number[]>({
  create: () => [],
  update(positions, { effects, changes, docChanged, newDoc }) {
    if (!docChanged && effects.length === 0) return positions;
    let next = positions.flatMap((position) => moved(position, changes) ?? []);
    for (const effect of effects) {
      if (effect.is(replace)) next = effect.value;
      if (effect.is(restore)) next = [...next, effect.value];
    }
    const inText = next.filter((position) => position >= 0 && position < newDoc.length);
    const sorted = [...new Set(inText)].sort((one, other) => one - other);
    return sorted.join() === positions.join() ? positions : sorted;
  },
  provide: (field) => [
    EditorView.decorations.from(field, (positions) =>
      Decoration.set(positions.map((position) => underline.range(position, position + 1))),
    ),
    gutterLineClass.compute([field, "doc"], markedNumbers),
    invertedEffects.of(({ startState, changes }) => {
      const deleted = startState.field(field).filter((old) => moved(old, changes) === null);
      return deleted.map((position) => restore.of(position));
    }),
  ],
});

/** Where a character is after some changes, or null if they delete it. */
function moved(position: number, changes: ChangeDesc): number | null {
  return changes.mapPos(position, 1, MapMode.TrackAfter);
}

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
