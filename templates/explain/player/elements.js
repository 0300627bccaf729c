// Finding, making and showing the page's elements.

/** An element that every page has. @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** A control that every page has. @param {string} id */
const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @param {Element} parent @param {string} selector */
const allIn = (parent, selector) =>
  /** @type {HTMLElement[]} */ ([...parent.querySelectorAll(selector)]);

/** @param {string} tag @param {(Node | string)[]} children */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @type {Map<string, HTMLElement[]>} */
const marked = new Map();

/** Gives a class to these elements alone. @param {string} name @param {HTMLElement[]} elements */
function mark(name, elements) {
  for (const old of marked.get(name) ?? []) old.classList.remove(name);
  for (const fresh of elements) fresh.classList.add(name);
  marked.set(name, elements);
}

/**
 * Scrolls only the element's own pane; `scrollIntoView` would move the whole page too.
 * @param {Element | null | undefined} target
 */
function reveal(target, { sideways = false } = {}) {
  const pane = target?.closest(".scroll");
  if (!target || !pane) return;
  const [inner, outer] = [target.getBoundingClientRect(), pane.getBoundingClientRect()];
  const margin = Math.min(48, outer.height / 5);
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin) {
    pane.scrollTop += inner.top - outer.top - outer.height / 3;
  }
  if (sideways && (inner.left < outer.left + margin || inner.right > outer.right - margin)) {
    pane.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
}

/** Does nothing on a page that stands alone. @param {PlayerMessage} message */
function tellPlayground(message) {
  // The frame is sandboxed, and a playground on a disk has no origin to name.
  if (document.documentElement.classList.contains("embedded")) parent.postMessage(message, "*");
}
