// Where work comes from and goes to: the examples, links, and the browser's storage.

import { bundled, type Example } from "./bundled.ts";
import { byId, copy, notify, onClick } from "./elements.ts";
import { linkTo, takeLinkedWork } from "./link.ts";
import { restore, save } from "./storage.ts";
import { DEFAULT_SETTINGS, LONGEST_TEXT, type Settings, type Work } from "./work.ts";

const FIRST_EXAMPLE = "multiply.b";
const MOST_EARLIER = 20;
const LONGEST_LABEL = 30;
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
  /** The source of the last link, which is not the user's own until it is edited. */
  private linkedSource = "";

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
    this.open(restore("current")[0] ?? workOf(first ?? bundled.examples[0], DEFAULT_SETTINGS));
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
    this.isSaved ||= save("current", [this.work()]);
    return this.isSaved;
  }

  /** Opens other work, and sets the user's own aside. */
  private replaceWith(other: Work): void {
    const current = this.work();
    const foreign = ["", this.linkedSource, ...bundled.examples.map(({ source }) => source)];
    if (!foreign.includes(current.source)) this.setAside(current);
    this.open(other);
  }

  private setAside(work: Work): void {
    const known = this.earlier.findIndex(({ source }) => source === work.source);
    if (known >= 0) {
      this.earlier[known] = work;
    } else {
      this.earlier = [...this.earlier, work].slice(-MOST_EARLIER);
      this.listEarlier();
      notify("Your program is kept, at the end of the Open menu.");
    }
    // One huge program must not keep the others from being saved.
    const small = this.earlier.filter(({ source }) => source.length < LONGEST_TEXT / MOST_EARLIER);
    if (!save("earlier", this.earlier)) save("earlier", small);
  }

  private listEarlier(): void {
    const label = ({ source }: Work) => source.trim().slice(0, LONGEST_LABEL);
    const options = this.earlier.map((work, index) => new Option(label(work), String(index)));
    byId("earlier-work").replaceChildren(...options);
    byId("earlier-work").hidden = options.length === 0;
  }

  private setUpMenu(): void {
    const menu = byId<HTMLSelectElement>("open");
    for (const { name, title } of bundled.targets) {
      const examples = bundled.examples.filter(({ language }) => language === name);
      const group = Object.assign(document.createElement("optgroup"), { label: title });
      group.append(...examples.map((example) => new Option(example.name)));
      if (examples.length > 0) byId("earlier-work").before(group);
    }
    this.listEarlier();
    menu.addEventListener("change", () => {
      const example = bundled.examples.find(({ name }) => name === menu.value);
      const choice = menu.selectedIndex;
      const chosen = example
        ? workOf(example, this.work().settings)
        : this.earlier[Number(menu.value)];
      if (chosen) this.replaceWith(chosen);
      // An edit sets the menu back to its title. This is none, and arrow keys go on from here.
      menu.selectedIndex = choice;
    });
  }

  private async followLink(): Promise<void> {
    const linked = await takeLinkedWork().catch(() => notify(DAMAGED_LINK));
    if (!linked) return;
    this.replaceWith(linked);
    this.linkedSource = linked.source;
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
