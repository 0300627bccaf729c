"""Drives the pages of `esox explain` in headless Chromium.

usage: explain.py ESOX
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from typing import ClassVar, Literal

from chromium import PHONE, PROJECTOR, BrowserTest, main
from playwright.sync_api import Page, expect

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
DRAIN = "++++++++[>++++++++<-]>+."
# The words of an element that lie on more than one line.
BROKEN_WORDS = """(element) => {
  const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const broken = [];
  while (texts.nextNode()) {
    for (const word of texts.currentNode.data.matchAll(/[a-z]+/g)) {
      const range = new Range();
      range.setStart(texts.currentNode, word.index);
      range.setEnd(texts.currentNode, word.index + word[0].length);
      const tops = new Set([...range.getClientRects()].map((box) => box.top));
      if (tops.size > 1) broken.push(word[0]);
    }
  }
  return broken;
}"""


def press(page: Page, key: str, times: int) -> None:
    for _ in range(times):
        page.keyboard.press(key)


def click_source_number(page: Page, line: int) -> None:
    """The number hangs in the margin, to the left of its element."""
    box = page.locator(f"#source [data-number='{line}']").bounding_box()
    assert box
    page.mouse.click(box["x"] - 20, box["y"] + box["height"] / 2)


def first_cells(page: Page) -> list[str]:
    return page.locator("#cells strong").all_text_contents()[:2]


class Pages(BrowserTest):
    esox: ClassVar[str]

    def open(
        self,
        *arguments: str,
        size: tuple[int, int] = PROJECTOR,
        scheme: Literal["light", "dark"] = "light",
    ) -> Page:
        """Make a page and load it."""
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "page.html")
        command = [self.esox, "explain", *arguments, "-o", str(path)]
        subprocess.run(command, cwd=EXAMPLES, check=True)
        page = self.browser.new_page(
            viewport={"width": size[0], "height": size[1]}, color_scheme=scheme
        )
        self.watch(page, path.as_uri())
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
        expect(page.locator("#source .now")).to_have_text(["$", "+"])
        page.keyboard.press("Home")
        expect(registers).to_have_text(["0", "0"])

    def test_one_cell_drains_into_another_command_by_command(self) -> None:
        page = self.open("--from", "bf", "-e", DRAIN)
        expect(page.locator("#count")).to_contain_text("/ 108")
        press(page, "ArrowRight", 3)
        self.assertEqual(first_cells(page), ["3", "0"])
        expect(page.locator("#source .now")).to_have_attribute("data-at", "2")
        for left in range(7, -1, -1):
            press(page, "ArrowRight", 18 if left == 7 else 12)
            self.assertEqual(first_cells(page), [str(left), str(64 - 8 * left)])
            expect(page.locator("#source .now")).to_have_text("]")
            story = "goes round again" if left else "ends"
            expect(page.locator("#story")).to_contain_text(story)
        press(page, "ArrowLeft", 2)
        self.assertEqual(first_cells(page), ["1", "64"])

    def test_a_line_takes_an_idiom_at_once_even_from_its_middle(self) -> None:
        page = self.open("--from", "bf", "-e", DRAIN)
        press(page, "ArrowRight", 30)
        page.keyboard.press("l")
        expect(page.locator("#count")).to_contain_text("/ 5")
        page.keyboard.press("ArrowRight")
        self.assertEqual(first_cells(page), ["0", "64"])
        page.keyboard.press("ArrowLeft")
        self.assertEqual(first_cells(page), ["8", "0"])

    def test_a_loop_is_stepped_over_both_ways(self) -> None:
        page = self.open("--from", "bf", "-e", "+++[>++[.-]+<-]>+")
        page.select_option("#stride", label="over loops")
        press(page, "ArrowRight", 2)
        self.assertEqual(first_cells(page), ["0", "1"])
        expect(page.locator("#story")).to_contain_text("3 rounds of the loop")
        page.keyboard.press("ArrowLeft")
        self.assertEqual(first_cells(page), ["3", "0"])
        # Inside the outer loop, only the inner one is taken at once.
        page.keyboard.press("c")
        page.keyboard.press("ArrowRight")
        page.keyboard.press("o")
        press(page, "ArrowRight", 3)
        self.assertEqual(first_cells(page), ["3", "0"])
        expect(page.locator("#story")).to_contain_text("2 rounds of the loop")

    def test_the_current_register_is_marked(self) -> None:
        page = self.open("--from", "dollar", "-e", "+$+$$", "--input", "ab")
        page.keyboard.press("c")
        for name in "first", "first", "second", "second", "first", "second":
            page.keyboard.press("ArrowRight")
            expect(page.locator(".cell.here small")).to_have_text(name)

    def test_both_panes_number_their_lines(self) -> None:
        page = self.open("--from", "bf", "-e", "+ one\n\n+++ three\n")
        numbers = page.locator("#source [data-number]")
        shown = [number.get_attribute("data-number") for number in numbers.all()]
        self.assertEqual(shown, ["1", "2", "3"])
        command = [self.esox, "translate", "--readable", "--to", "python"]
        command += ["--from", "bf", "-e", "+ one\n\n+++ three\n"]
        code = subprocess.check_output(command, text=True).splitlines()
        line = page.locator("#code div", has_text="three")
        self.assertIn("three", code[int(line.get_attribute("data-number") or 0) - 1])

    def test_the_output_pane_grows(self) -> None:
        for size in PHONE, PROJECTOR:
            lines = "one\ntwo\nthree\nfour\nfive\nsix"
            page = self.open("--from", "bf", "-e", ",[.,]", "--input", lines, size=size)
            height = "document.querySelector('.output').offsetHeight"
            before = page.evaluate(height)
            page.keyboard.press("End")
            self.assertGreater(page.evaluate(height), before)
            expect(page.locator("#output")).to_be_in_viewport(ratio=0.99)
            expect(page.locator("#play")).to_be_in_viewport(ratio=1)

    def test_words_stay_whole_on_a_phone(self) -> None:
        words = "multiply the numerator by seventeen and remember everything " * 3
        code = f"{words}{'+' * 70}{words},[.,]"
        page = self.open("--from", "bf", "-e", code, "--input", words, size=PHONE)
        page.keyboard.press("End")
        for pane in "#source", "#input", "#output":
            self.assertEqual(page.locator(pane).evaluate(BROKEN_WORDS), [], pane)

    def test_max_steps_sets_where_the_recording_is_cut(self) -> None:
        page = self.open("--from", "bf", "-e", DRAIN, "--max-steps", "20")
        expect(page.locator("#count")).to_contain_text("/ 20")
        expect(page.locator("#ending")).to_contain_text("cut short after 20 commands")

    def test_playing_runs_to_the_end_and_stops(self) -> None:
        page = self.open("hello.b", "--to", "rust")
        page.select_option("#speed", label="fast")
        page.click("#play")
        expect(page.locator("#ending")).to_be_visible(timeout=60_000)
        expect(page.locator("#play")).to_have_attribute("aria-pressed", "false")
        expect(page.locator(".cell.here strong")).to_have_text("10")

    def test_a_breakpoint_stops_playing_and_is_found_both_ways(self) -> None:
        page = self.open("--from", "bf", "-e", DRAIN)
        press(page, "ArrowRight", 20)
        page.keyboard.press("b")
        expect(page.locator("#source .breakpoint")).to_have_text("-")
        for key, left in ("n", 6), ("n", 5), ("p", 6), ("p", 7):
            page.keyboard.press(key)
            self.assertEqual(first_cells(page), [str(left), str(64 - 8 * left)])
        page.select_option("#speed", label="fast")
        page.click("#play")
        expect(page.locator("#count")).to_contain_text("32 / 108")
        expect(page.locator("#play")).to_have_attribute("aria-pressed", "false")
        page.click("#breakpoint")
        page.click("#next-breakpoint")
        expect(page.locator("#output")).to_have_text("A")

    def test_the_number_of_a_line_takes_a_breakpoint(self) -> None:
        page = self.open("--from", "bf", "-e", "+++\n[.-]\n++")
        page.locator("#code div", has_text="while").click(position={"x": 5, "y": 5})
        expect(page.locator("#source .breakpoint")).to_have_text(["[", "]"])
        click_source_number(page, 2)
        expect(page.locator(".breakpoint")).to_have_count(0)
        click_source_number(page, 3)
        page.keyboard.press("n")
        self.assertEqual(first_cells(page), ["1", "0"])

    def test_pointing_at_either_side_lights_the_other(self) -> None:
        page = self.open("a-plus-b.dollar", "--input", "34", "--to", "c")
        page.locator("#code div", has_text="while").hover()
        lit = page.locator("#source .pointed").all_text_contents()
        self.assertEqual("".join(lit), "A?paP")
        page.locator("#source span", has_text="+").click()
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
        page.select_option("#stride", label="by line")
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
    Pages.esox = str(Path(sys.argv.pop(1)).resolve())
    main()
