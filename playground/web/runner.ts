// Runs the program, or records it and shows the recording. The player is the page of `esox explain`,
// as the library writes it, in a frame that can reach nothing of this page.

import type { EditorView } from "@codemirror/view";
import { setBreakpoints } from "./breakpoints.ts";
import { byId, notify, setEnabled } from "./elements.ts";
import { Engine } from "./engine.ts";
import { Offsets } from "./offsets.ts";
import type { Problems } from "./problems.ts";
import { type Answer, type Focus, type Output, problemsIn, type Request } from "./protocol.ts";
import { meaningOf, type Work } from "./work.ts";

/** In characters. A usual recording has two or three million. */
const LARGEST_PAGE = 8_000_000;
const TOO_LARGE = "This program is too large to step through here. Use `esox run --debug`.";

export class Runner {
  private readonly engine = new Engine();
  private player: HTMLIFrameElement | null = null;
  /** The player's offsets count from this byte of the source. */
  private programStart = 0;
  /** The `meaningOf` the work that was run or recorded last. */
  private lastMeaning = "";
  private waitingOutput: Output | null = null;

  constructor(
    private readonly source: EditorView,
    private readonly work: () => Work,
    private readonly problems: Problems,
  ) {
    addEventListener("message", (event: MessageEvent<PlayerMessage>) => {
      if (this.player && event.source === this.player.contentWindow) this.obey(event.data);
    });
  }

  /** With breakpoints, a run ends in the player, at the first one that is reached. */
  async run(): Promise<void> {
    if (this.work().breakpoints.length > 0) return this.record({ breakpointAfter: 0 });
    this.closePlayer();
    this.showOutput({ text: "", earlierBytes: 0 });
    byId("output").classList.remove("outdated");
    byId("output").scrollIntoView({ block: "nearest" });
    const answer = await this.perform({ kind: "run", work: this.work() }, "Running…");
    if (answer?.kind !== "ran") return;
    this.showOutput(answer.output);
    byId("status").textContent = answer.problems.length > 0 ? "Stopped" : "Ended";
  }

  async record(focus: Focus): Promise<void> {
    const work = this.work();
    const offsets = new Offsets(work.source);
    const breakpoints = work.breakpoints.map((position) => offsets.toBytes(position));
    const request = { kind: "record", work, focus, breakpoints } as const;
    const answer = await this.perform(request, "Recording…");
    if (answer === null) return;
    if (answer.kind !== "recorded") return this.closePlayer();
    if (answer.page.length > LARGEST_PAGE) return notify(TOO_LARGE);
    this.programStart = answer.programStart;
    this.openPlayer(answer.page);
  }

  stop(): void {
    if (!this.engine.isBusy) return;
    this.engine.stop();
    setEnabled("stop", false);
    byId("status").textContent = "Stopped";
  }

  /** A run outlives a change that is only about the translation. */
  workChanged(): void {
    if (meaningOf(this.work()) === this.lastMeaning) return;
    this.abandon();
    byId("output").classList.add("outdated");
  }

  /** Takes away what the last run has left on the page. */
  clear(): void {
    this.abandon();
    this.showOutput({ text: "", earlierBytes: 0 });
    byId("status").replaceChildren();
  }

  abandon(): void {
    this.stop();
    this.closePlayer();
  }

  closePlayer(): void {
    if (!this.player) return;
    const hadFocus = [this.player, byId("edit")].includes(document.activeElement as HTMLElement);
    this.player.remove();
    this.player = null;
    this.showView();
    if (hadFocus) this.source.focus();
  }

  passOnTheme(): void {
    const isDark = document.documentElement.classList.contains("dark");
    this.player?.contentWindow?.postMessage({ isDark }, "*");
    // Its keys work only while it has the focus.
    this.player?.focus();
  }

  private async perform(request: Request, status: string): Promise<Answer | null> {
    this.lastMeaning = meaningOf(this.work());
    byId("status").textContent = status;
    setEnabled("stop", true);
    this.problems.show("run", []);
    const answer = await this.engine.ask(request, (output) => this.showOutput(output));
    if (answer === null) return null;
    setEnabled("stop", false);
    const hasStarted = answer.kind !== "refused" && answer.kind !== "failure";
    byId("status").textContent = hasStarted ? "" : "Cannot run";
    this.problems.show("run", problemsIn(answer));
    return answer;
  }

  /** Output can come faster than the screen is drawn, and then only the latest is laid out. */
  private showOutput(output: Output): void {
    const isScheduled = this.waitingOutput !== null;
    this.waitingOutput = output;
    if (isScheduled) return;
    requestAnimationFrame(() => {
      const { text, earlierBytes } = this.waitingOutput ?? output;
      this.waitingOutput = null;
      const earlier = `The first ${earlierBytes.toLocaleString("en")} bytes are not shown.`;
      byId("earlier-output").textContent = earlierBytes > 0 ? earlier : "";
      byId("output").textContent = text;
      byId("output").scrollTop = byId("output").scrollHeight;
    });
  }

  private openPlayer(page: string): void {
    const frame = document.createElement("iframe");
    frame.title = "The program, step by step";
    frame.sandbox.add("allow-scripts");
    frame.srcdoc = page;
    frame.addEventListener("load", () => this.passOnTheme());
    this.player = frame;
    byId("player").replaceChildren(frame);
    this.showView();
  }

  private showView(): void {
    const isStepping = this.player !== null;
    for (const id of ["player", "edit"]) byId(id).hidden = !isStepping;
    for (const id of ["workbench", "step"]) byId(id).hidden = isStepping;
  }

  private obey(message: PlayerMessage): void {
    if (message.kind === "record") {
      void this.record(message.focus);
    } else if (message.kind === "close") {
      if (this.engine.isBusy) this.stop();
      else this.closePlayer();
    } else {
      const offsets = new Offsets(this.work().source);
      const toPosition = (offset: number) => offsets.toPosition(this.programStart + offset);
      setBreakpoints(this.source, message.offsets.map(toPosition));
    }
  }
}
