"""Drives the pages of `esox explain` in headless Chromium.

usage: explain.py ESOX      ($CHROMIUM names the browser; the default is chromium)
"""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import ClassVar, Literal

from playwright.sync_api import Browser, Page, expect, sync_playwright

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PHONE = (360, 740)
PROJECTOR = (1920, 1080)


class Pages(unittest.TestCase):
    esox: ClassVar[str]
    browser: ClassVar[Browser]

    def open(
        self,
        *arguments: str,
        size: tuple[int, int] = PROJECTOR,
        scheme: Literal["light", "dark"] = "light",
    ) -> Page:
        """Make a page and load it. It may raise no error, and ask for no other file."""
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "page.html")
        command = [self.esox, "explain", *arguments, "-o", str(path)]
        subprocess.run(command, cwd=EXAMPLES, check=True)
        page = self.browser.new_page(
            viewport={"width": size[0], "height": size[1]}, color_scheme=scheme
        )
        events: list[str] = []
        page.on("pageerror", lambda error: events.append(str(error)))
        page.on("console", lambda message: events.append(message.text))
        page.on("request", lambda request: events.append(request.url))
        self.addCleanup(self.assertEqual, events, [path.as_uri()])
        self.addCleanup(page.close)
        page.goto(path.as_uri())
        return page

    def test_every_language_ends_with_its_output_on_every_screen(self) -> None:
        programs = {
            "hello.b": "Hello World!",
            "alphabet-backwards.pom": "ZYXWVUTSRQPONMLKJIHGFEDCBA",
            "truth-machine-0.pom2": "0",
            "hello.dollar": "Hello, World!",
            "own-name.semihash": ";#",
        }
        for name, output in programs.items():
            for size in PHONE, PROJECTOR:
                page = self.open(name, size=size)
                expect(page.locator("#output")).to_have_text("")
                page.keyboard.press("End")
                expect(page.locator("#output")).to_contain_text(output)
                expect(page.locator("#ending")).to_be_visible()
                expect(page.locator("#play")).to_be_in_viewport(ratio=1)
                width = page.evaluate("document.documentElement.scrollWidth")
                self.assertEqual(width, size[0], name)

    def test_keys_buttons_and_the_scrubber_move_both_ways(self) -> None:
        page = self.open("a-plus-b.dollar", "--input", "34")
        registers = page.locator("#cells strong")
        page.keyboard.press("ArrowRight")
        expect(registers).to_have_text(["51", "52"])
        page.click("#forward")
        expect(registers).to_have_text(["51", "4"])
        expect(page.locator("#code .now")).to_contain_text("second -= 48")
        page.locator("#scrub").fill("16")
        expect(page.locator("#output")).to_have_text("7")
        page.click("#back")
        expect(page.locator("#output")).to_have_text("")
        page.keyboard.press("ArrowLeft")
        expect(page.locator("#source .now")).to_have_text(["$+$"])
        page.keyboard.press("Home")
        expect(registers).to_have_text(["0", "0"])

    def test_playing_runs_to_the_end_and_stops(self) -> None:
        page = self.open("hello.b", "--to", "rust")
        page.select_option("#speed", label="fast")
        page.click("#play")
        expect(page.locator("#ending")).to_be_visible(timeout=60_000)
        expect(page.locator("#play")).to_have_attribute("aria-pressed", "false")
        expect(page.locator(".cell.here strong")).to_have_text("10")

    def test_pointing_at_either_side_lights_the_other(self) -> None:
        page = self.open("a-plus-b.dollar", "--input", "34", "--to", "c")
        page.locator("#code div", has_text="while").hover()
        expect(page.locator("#source .pointed")).to_have_text(["A?p", "aP"])
        page.locator("#source span", has_text="$+$").click()
        expect(page.locator("#code .pointed")).to_contain_text("first += 1;")
        expect(page.locator("#story")).to_have_text("first: 51 → 52")

    def test_the_pointer_travels_over_a_grid(self) -> None:
        page = self.open("--from", "pom2", "-e", "+V\n-<")
        page.emulate_media(reduced_motion="reduce")
        for offset, heading in (0, "Right"), (1, "Down"), (4, "Left"), (3, "Left"):
            page.keyboard.press("ArrowRight")
            expect(page.locator("#traveller")).to_have_class(heading)
            cell = page.locator(f'[data-at="{offset}"]').bounding_box()
            pointer = page.locator("#traveller").bounding_box()
            assert cell and pointer
            self.assertAlmostEqual(cell["x"], pointer["x"], delta=2)
            self.assertAlmostEqual(cell["y"], pointer["y"], delta=2)

    def test_the_tape_follows_its_pointer_both_ways(self) -> None:
        page = self.open("--from", "bf", "-e", "<<<+" + ">" * 90 + "++", size=PHONE)
        for cell in "-3", "-3", "87", "87":
            page.keyboard.press("ArrowRight")
            expect(page.locator(".cell.here small")).to_have_text(cell)

    def test_a_short_trace_and_a_fault_are_told(self) -> None:
        page = self.open("all-of-unicode.dollar")
        expect(page.locator("#ending")).to_contain_text("cut short")
        expect(page.locator("#ending")).to_be_visible()
        page = self.open("--from", "dollar", "-e", "-")
        expect(page.locator("#ending")).to_be_hidden()
        page.keyboard.press("End")
        expect(page.locator("#ending")).to_contain_text("line 1, column 2")

    def test_markup_stays_text(self) -> None:
        markup = "</script></pre><img src=x onerror=alert(1)>&amp;"
        code = f"[a {markup}]\n,[.,]"
        page = self.open("--from", "bf", "-e", code, "--input", markup)
        page.keyboard.press("End")
        self.assertEqual(page.locator("#source").text_content(), code)
        expect(page.locator("#output")).to_have_text(markup)
        expect(page.locator("img")).to_have_count(0)

    def test_the_theme_follows_the_system_and_the_button(self) -> None:
        page = self.open("hello.b", scheme="dark")
        expect(page.locator("html")).to_have_css("color-scheme", "dark")
        page.click("#theme")
        expect(page.locator("html")).to_have_css("color-scheme", "light")


if __name__ == "__main__":
    chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if chromium is None:
        sys.exit("this test needs Chromium: install it, or set $CHROMIUM")
    Pages.esox = str(Path(sys.argv.pop(1)).resolve())
    with sync_playwright() as playwright:
        Pages.browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        unittest.main()
