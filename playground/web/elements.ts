// Finding and making the page's elements. Text only ever enters the page as text nodes.

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`index.html has no #${id}`);
  return found as T;
}

export function element(tag: string, className: string, ...children: (Node | string)[]) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Unlike `disabled`, this lets a button keep the keyboard's focus. */
export function setEnabled(id: string, isEnabled: boolean): void {
  byId(id).ariaDisabled = String(!isEnabled);
}

export function onClick(id: string, action: () => unknown): void {
  byId(id).addEventListener("click", () => byId(id).ariaDisabled === "true" || action());
}

const NOTICE_MILLISECONDS = 8000;
let noticeTimer: ReturnType<typeof setTimeout> | undefined;

/** Shows a passing message. */
export function notify(message: string): void {
  byId("notice").textContent = message;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => byId("notice").replaceChildren(), NOTICE_MILLISECONDS);
}

/** Says whether the browser allowed it. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page from a plain http host has no `clipboard`, but may still answer a copy command.
    const supply = (event: ClipboardEvent) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", supply);
    const isCopied = document.execCommand("copy");
    document.removeEventListener("copy", supply);
    return isCopied;
  }
}
