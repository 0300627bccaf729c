// The pane with the translation.

import type { EditorView } from "@codemirror/view";
import { targetNamed } from "./bundled.ts";
import { setLanguage, setText } from "./editors.ts";
import { byId, copy, notify, onClick, setEnabled } from "./elements.ts";
import { Follower } from "./follower.ts";
import { type Highlights, reveal } from "./highlights.ts";
import { Offsets } from "./offsets.ts";
import type { Problems } from "./problems.ts";
import { type Answer, type Link, problemsIn, remark } from "./protocol.ts";
import type { Work } from "./work.ts";

/** In characters. More would keep the page busy for seconds. */
const LONGEST_SHOWN = 500_000;
const CUT_SHORT = "only the start is shown here; Copy and Download give all of it";
/** A translation that takes longer than this many milliseconds says that it is under way. */
const SLOW = 300;

export class TranslationPane {
  private readonly follower: Follower;
  private code = "";
  private slowTimer: ReturnType<typeof setTimeout> | undefined;
  /** The target and the style that the code is in. */
  private manner = "";

  constructor(
    private readonly view: EditorView,
    private readonly work: () => Work,
    private readonly problems: Problems,
    private readonly highlights: Highlights,
    private readonly cursor: () => number | null,
  ) {
    const request = () => ({ kind: "translate", work: work() }) as const;
    this.follower = new Follower(request, (answer) => this.show(answer));
    onClick("copy", async () =>
      notify((await copy(this.code)) ? "The code is copied." : "The browser forbids copying."),
    );
    onClick("download", () => this.download());
    onClick("stop-translating", () => {
      this.follower.stop();
      this.setState("none");
      problems.show("translation", [remark("note", "the translation was stopped")]);
    });
  }

  refresh(): void {
    this.highlights.setLinks([]);
    this.setState(byId("translation").dataset.state === "slow" ? "slow" : "pending");
    this.slowTimer = setTimeout(() => this.setState("slow"), SLOW);
    this.follower.refresh();
  }

  /** The style sheet dims code that does not match the source, and only `ready` code can be taken. */
  private setState(state: "pending" | "slow" | "ready" | "none"): void {
    clearTimeout(this.slowTimer);
    byId("translation").dataset.state = state;
    byId("stop-translating").hidden = state !== "slow";
    for (const id of ["copy", "download"]) setEnabled(id, state === "ready");
  }

  private show(answer: Answer): void {
    const problems = problemsIn(answer);
    if (answer.kind === "translated") {
      this.showCode(answer.code, answer.links);
      if (answer.code.length > LONGEST_SHOWN) problems.push(remark("note", CUT_SHORT));
    }
    this.problems.show("translation", problems);
    this.setState(answer.kind === "translated" ? "ready" : "none");
  }

  private showCode(code: string, links: Link[]): void {
    const { source, settings } = this.work();
    this.code = code;
    setLanguage(this.view, targetNamed(settings.to));
    setText(this.view, code.slice(0, LONGEST_SHOWN));
    const offsets = new Offsets(source);
    this.highlights.setLinks(
      links.map(([line, from, to]) => [line, offsets.toPosition(from), offsets.toPosition(to)]),
    );
    // The program may come after pages of runtime, so a new kind of code opens at its first line.
    const manner = `${settings.from} ${settings.to} ${settings.style}`;
    if (manner !== this.manner) {
      const { doc } = this.view.state;
      const start = doc.line(Math.min((links[0]?.[0] ?? 0) + 1, doc.lines)).from;
      requestAnimationFrame(() => reveal(this.view, Math.min(start, this.view.state.doc.length)));
    }
    this.manner = manner;
    this.highlights.pointAtSource(this.cursor());
  }

  private download(): void {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([this.code], { type: "application/octet-stream" }));
    link.download = `program.${targetNamed(this.work().settings.to).extension}`;
    link.click();
    // The browser reads the file some time after the click.
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
}
