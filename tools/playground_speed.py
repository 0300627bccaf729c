#!/usr/bin/env python3
"""Time how long the playground takes from a key to the new translation, on every example.

usage: tools/playground_speed.py PLAYGROUND.html

Needs the Python package playwright, and chromium on the PATH.
"""

import shutil
import statistics
import sys
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

CODE_TARGETS = ["c", "rust", "python"]
STYLES = ["readable", "variables", "optimised"]
ESOLANGS = ["brainfuck", "dollar", "plusorminus", "plusorminus2", "semihash", "ook"]
REPEATS = 3
SETTLED = "#translation:is([data-state=ready], [data-state=none])"
# An edit of the input starts the same work as one of the source, and leaves the example as it is.
MILLISECONDS_FOR_AN_EDIT = """(settled) => new Promise((resolve) => {
  const start = performance.now();
  const observer = new MutationObserver(() => {
    if (!document.querySelector(settled)) return;
    observer.disconnect();
    resolve(performance.now() - start);
  });
  observer.observe(document.getElementById("translation"), { attributes: true });
  document.getElementById("input").dispatchEvent(new Event("input"));
})"""


def report(page: Page, title: str, choices: list[dict[str, str]]) -> None:
    """Print the median and the worst, over every example with each choice in the menus."""
    times = {}
    for example in page.locator("#open optgroup option").all_text_contents():
        page.select_option("#open", example)
        for choice in choices:
            for menu, value in choice.items():
                page.select_option(menu, value)
            page.wait_for_selector(SETTLED, timeout=0)
            runs = [page.evaluate(MILLISECONDS_FOR_AN_EDIT, SETTLED) for _ in range(REPEATS)]
            times[" ".join([example, *choice.values()])] = statistics.median(runs)
    slow = sorted((name for name in times if times[name] > 100), key=times.__getitem__)
    print(
        f"{title}: {len(times)} translations, median {statistics.median(times.values()):.0f} ms,",
        f"worst {max(times.values()):.0f} ms, {len(slow)} over 100 ms",
    )
    for name in slow:
        print(f"  {name}: {times[name]:.0f} ms")


def main() -> None:
    chromium = shutil.which("chromium")
    if len(sys.argv) != 2 or chromium is None:
        sys.exit(__doc__)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.goto(Path(sys.argv[1]).resolve().as_uri())
        code = [{"#to": target, "#style": style} for target in CODE_TARGETS for style in STYLES]
        report(page, "C, Rust and Python", code)
        report(page, "Esolangs", [{"#to": target} for target in ESOLANGS])


if __name__ == "__main__":
    main()
