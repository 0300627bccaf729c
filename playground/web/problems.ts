// Errors, warnings and notes: underlined in the source, and listed under the pane that they are from.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { byId, element } from "./elements.ts";
import { inWordsOfPage } from "./flags.ts";
import { Offsets } from "./offsets.ts";
import type { Problem } from "./protocol.ts";

const PANES = ["source", "translation", "run"] as const;
type Pane = (typeof PANES)[number];

export class Problems {
  private readonly found = new Map<Pane, Problem[]>();

  constructor(private readonly source: EditorView) {}

  /** The work has changed. What is shown stays until the next answer, so that it does not flicker. */
  forget(): void {
    this.found.clear();
  }

  show(pane: Pane, problems: Problem[]): void {
    this.found.set(pane, problems);
    const offsets = new Offsets(this.source.state.doc.toString());
    const placed = (problem: Problem): Problem => ({
      ...problem,
      message: inWordsOfPage(problem.message),
      hint: problem.hint && inWordsOfPage(problem.hint),
      place: problem.place && [
        offsets.toPosition(problem.place[0]),
        offsets.toPosition(problem.place[1]),
      ],
    });
    // Every job stops at the same error in the source, and once is enough to tell of it.
    const distinct = new Map<string, Problem>();
    for (const each of PANES) {
      const items = [];
      for (const problem of (this.found.get(each) ?? []).map(placed)) {
        const key = JSON.stringify(problem);
        if (!distinct.has(key)) items.push(this.item(problem));
        distinct.set(key, problem);
      }
      byId(`${each}-problems`).replaceChildren(...items);
    }
    const underlines = [...distinct.values()].flatMap(underline);
    this.source.dispatch(setDiagnostics(this.source.state, underlines));
  }

  private item({ severity, message, hint, place }: Problem): HTMLElement {
    const item = element("li", "", element("b", severity, `${severity}: `), message);
    if (hint) item.append(element("small", "", hint));
    if (place) item.prepend(this.buttonTo(place[0]));
    return item;
  }

  private buttonTo(position: number): HTMLElement {
    const { doc } = this.source.state;
    const line = doc.lineAt(position);
    const column = [...doc.sliceString(line.from, position)].length + 1;
    const button = element("button", "place", `${line.number}:${column}`);
    button.addEventListener("click", () => {
      const anchor = Math.min(position, this.source.state.doc.length);
      this.source.dispatch({ selection: { anchor }, scrollIntoView: true });
      this.source.focus();
    });
    return button;
  }
}

function underline({ severity, message, hint, place }: Problem): Diagnostic[] {
  if (!place) return [];
  const [from, to] = place;
  const text = hint ? `${message}\n${hint}` : message;
  return [{ from, to, message: text, severity: severity === "note" ? "info" : severity }];
}
