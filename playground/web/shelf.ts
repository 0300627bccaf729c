// Where work comes from and goes to: the examples, links, and the browser's storage.

import { bundled, type Example } from "./bundled.ts";
import { byId, copy, notify, onClick } from "./elements.ts";
import { linkTo, takeLinkedWork } from "./link.ts";
import { restore, save } from "./storage.ts";
import { DEFAULT_SETTINGS, type Settings, type Work } from "./work.ts";

const FIRST_EXAMPLE = "multiply.b";
const SAVE_DELAY = 250;
/** Chromium opens no longer address. */
const LONGEST_LINK = 2_000_000;
const DAMAGED_LINK = "This link is incomplete, damaged or too large, so it was not opened.";

function workOf({ source, input, forInputs, language }: Example, { to, style }: Settings): Work {
  const settings = { ...DEFAULT_SETTINGS, from: language, to, style, "for-inputs": forInputs };
  return { source, input, settings, breakpoints: [] };
}

export class Shelf {
  private saveTimer: ReturnType<typeof setTimeout> | undefined;
  private isSaved = true;
  private earlier = restore("earlier");

  constructor(
    private readonly work: () => Work,
    private readonly open: (work: Work) => void,
  ) {
    this.setUpMenu();
    onClick("link", () => this.share());
    addEventListener("hashchange", () => this.followLink());
    // A phone may close a hidden page without another word.
    document.addEventListener("visibilitychange", () => this.saveNow());
    addEventListener("pagehide", () => this.saveNow());
    addEventListener("beforeunload", (event) => this.saveNow() || event.preventDefault());
  }

  async openFirstWork(): Promise<void> {
    const first = bundled.examples.find(({ name }) => name === FIRST_EXAMPLE);
    this.open(restore("current") ?? workOf(first ?? bundled.examples[0], DEFAULT_SETTINGS));
    await this.followLink();
  }

  saveSoon(): void {
    this.isSaved = false;
    clearTimeout(this.saveTimer);
    this.saveTimer = setTimeout(() => {
      if (!this.saveNow()) notify("The browser cannot keep this text. Copy it before you leave.");
    }, SAVE_DELAY);
  }

  private saveNow(): boolean {
    this.isSaved ||= save("current", this.work());
    return this.isSaved;
  }

  /** Opens other work, and sets the user's own aside. */
  private replaceWith(other: Work): void {
    const current = this.work();
    const isCopyOfCurrent = ({ source }: { source: string }) => source === current.source;
    if (current.source !== "" && ![other, ...bundled.examples].some(isCopyOfCurrent)) {
      this.earlier = current;
      save("earlier", current);
      byId("earlier-work").hidden = false;
      notify("The program that was here is kept, as “Your earlier program” under Open.");
    }
    this.open(other);
  }

  private setUpMenu(): void {
    const menu = byId<HTMLSelectElement>("open");
    for (const { name, title } of bundled.targets) {
      const examples = bundled.examples.filter(({ language }) => language === name);
      const group = Object.assign(document.createElement("optgroup"), { label: title });
      group.append(...examples.map((example) => new Option(example.name)));
      if (examples.length > 0) menu.append(group);
    }
    byId("earlier-work").hidden = this.earlier === null;
    menu.addEventListener("change", () => {
      const example = bundled.examples.find(({ name }) => name === menu.value);
      const choice = menu.selectedIndex;
      const chosen = example ? workOf(example, this.work().settings) : this.earlier;
      if (chosen) this.replaceWith(chosen);
      // An edit sets the menu back to its title. This is none, and arrow keys go on from here.
      menu.selectedIndex = choice;
    });
  }

  private async followLink(): Promise<void> {
    const linked = await takeLinkedWork().catch(() => notify(DAMAGED_LINK));
    if (linked) this.replaceWith(linked);
  }

  private async share(): Promise<void> {
    const link = await linkTo(this.work());
    if (link.length > LONGEST_LINK) return notify("This program is too large for a link.");
    const field = byId<HTMLInputElement>("link-address");
    field.value = link;
    byId("link-copied").hidden = !(await copy(link));
    byId<HTMLDialogElement>("link-dialog").showModal();
    field.select();
  }
}
