"""Drives the playground in headless Chromium, from a file on the disk.

usage: playground.py ESOX PLAYGROUND.html
"""

import base64
import gzip
import json
import subprocess
import sys
from pathlib import Path
from typing import ClassVar, Literal

from chromium import PHONE, PROJECTOR, BrowserTest, main
from playwright.sync_api import FrameLocator, Page, expect

ROOT = Path(__file__).resolve().parents[2]
# Links that people have kept must open for ever. Never change this one: add another.
LINK_IN_FORMAT_1 = (
    "#work=H4sIAAAAAAACAxXJQQ5AMBBG4avIvx6SWlj0KmJBU0zQSjtdiQM5h4sZy_e9C3NMxyiwhpBjSc"
    "7DgvqGhup9QOBwFr1YWSN7EQ5Lhr0gUdUpOr_v9cSiCtPhJkzJj9sZOfzWt8P9AbrvDtNmAAAA"
)


def link_to(source: str, **settings: str) -> str:
    work = {"format": 1, "source": source, "settings": settings}
    packed = gzip.compress(json.dumps(work).encode())
    return "#work=" + base64.urlsafe_b64encode(packed).decode().rstrip("=")


def source_of(page: Page) -> str:
    return "\n".join(page.locator("#source .cm-line").all_text_contents())


def enter(page: Page, source: str) -> None:
    page.locator("#source .cm-content").focus()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(source)


def downloaded(page: Page) -> str:
    expect(page.locator("#translation")).to_have_attribute("data-state", "ready")
    with page.expect_download() as download:
        page.click("#download")
    return Path(download.value.path()).read_text()


def player_in(page: Page) -> FrameLocator:
    """The player, once it can be worked by keyboard."""
    expect(page.locator("iframe")).to_be_focused()
    return page.frame_locator("iframe")


class Playground(BrowserTest):
    esox: ClassVar[str]
    address: ClassVar[str]

    def open(
        self,
        fragment: str = "",
        size: tuple[int, int] = PROJECTOR,
        scheme: Literal["light", "dark"] = "light",
    ) -> Page:
        page = self.browser.new_page(
            viewport={"width": size[0], "height": size[1]}, color_scheme=scheme
        )
        self.watch(page, self.address)
        self.addCleanup(page.close)
        page.goto(self.address + fragment)
        page.wait_for_selector("#translation:is([data-state=ready], [data-state=none])")
        return page

    def translated(self, source: str, *options: str) -> str:
        """What the command makes of a brainfuck program."""
        command = [self.esox, "translate", "--from", "bf", "-e", source, *options]
        code = subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL)
        return code.replace("<code>", "program.b")

    def test_problems_and_the_translation_follow_each_key(self) -> None:
        page = self.open()
        enter(page, "#!/usr/bin/env esox\né😀 ")
        page.keyboard.type(",[>+<")
        expect(page.locator("#source-problems .place")).to_have_text("2:5")
        expect(page.locator(".cm-lintRange-error")).to_have_text("[")
        expect(page.locator("#copy")).to_be_disabled()
        page.keyboard.type("]")
        expect(page.locator("#source-problems")).to_contain_text("never ends")
        self.assertEqual(
            "".join(page.locator(".cm-lintRange-warning").all_text_contents()), "[>+<]"
        )
        page.keyboard.press("ArrowLeft")
        page.keyboard.type("-")
        expect(page.locator("#source-problems")).to_be_empty()
        expect(page.locator("#code")).to_contain_text("tape.add_at(+1, tape.cell)")

    def test_every_translation_is_that_of_the_command(self) -> None:
        source = ",>,[-<+>]<[.-]"
        page = self.open(link_to(source))
        styles = {
            "optimised": [],
            "readable": ["--readable"],
            "variables": ["--variables"],
        }
        for target in "c", "rust", "python":
            page.select_option("#to", target)
            for style, flags in styles.items():
                page.select_option("#style", style)
                expected = self.translated(source, "--to", target, *flags)
                self.assertEqual(downloaded(page), expected)
        page.click("#toggle-options")
        page.fill("#input", "\x01A")
        page.check("#fix-input")
        for target in "dollar", "plusorminus", "plusorminus2", "semihash", "ook":
            page.select_option("#to", target)
            expected = self.translated(source, "--to", target, "--input", "\x01A")
            self.assertEqual(downloaded(page), expected)
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.click("#copy")
        expect(page.locator("#notice")).to_contain_text("copied")
        self.assertEqual(page.evaluate("navigator.clipboard.readText()"), expected)

    def test_every_example_prints_what_it_should(self) -> None:
        page = self.open()
        lines = (ROOT / "tests/data/examples.jsonl").read_text().splitlines()
        # The playground offers each with the input of its first case.
        cases = {case["file"]: case for case in map(json.loads, reversed(lines))}
        for name, case in cases.items():
            page.select_option("#open", name)
            expect(page.locator("#translation")).to_have_attribute(
                "data-state", "ready"
            )
            if "stdout" in case and not case.get("endless"):
                page.click("#run")
                expect(page.locator("#status")).to_have_text("Ended")
                expect(page.locator("#output")).to_have_text(case["stdout"])

    def test_source_and_code_light_each_other(self) -> None:
        page = self.open(link_to("é ,[+.,]", to="c"))
        for style in "readable", "variables", "optimised":
            page.select_option("#style", style)
            expect(page.locator("#translation")).to_have_attribute(
                "data-state", "ready"
            )
            page.locator("#source .cm-content").focus()
            for key in ["Home"] + ["ArrowRight"] * 5:
                page.keyboard.press(key)
            expect(page.locator("#code .pointed")).to_contain_text("print_byte")
            page.locator("#code .cm-line", has_text="while (").last.hover()
            expect(page.locator("#source .pointed").first).to_contain_text("[")
            page.mouse.move(0, 0)

    def test_an_endless_loop_and_a_flood_can_be_stopped(self) -> None:
        page = self.open(link_to("+[]"))
        page.click("#run")
        expect(page.locator("#run-problems")).to_contain_text("never ends")
        enter(page, ",+[>,+<]")
        page.click("#run")
        page.select_option("#to", "c")
        expect(page.locator("#code")).to_contain_text("while (")
        expect(page.locator("#status")).to_have_text("Running…")
        page.click("#stop")
        expect(page.locator("#status")).to_have_text("Stopped")
        enter(page, "+++++++[>+++++++<-]>[.]")
        page.keyboard.press("Control+Enter")
        expect(page.locator("#earlier-output")).to_contain_text("are not shown")
        page.keyboard.press("Escape")
        expect(page.locator("#status")).to_have_text("Stopped")
        enter(page, ",+.")
        page.fill("#input", "a")
        page.click("#run")
        expect(page.locator("#output")).to_have_text("b")

    def test_an_error_in_a_run_is_shown_at_its_place(self) -> None:
        page = self.open(link_to(",+.<", tape="right"))
        page.fill("#input", "a")
        page.click("#run")
        expect(page.locator("#output")).to_have_text("b")
        expect(page.locator(".cm-lintRange-error")).to_have_text("<")

    def test_a_long_conversion_gives_way_to_an_edit(self) -> None:
        # It prints for ever and never repeats itself, which takes all the steps to find out.
        page = self.open(link_to("+[[>]+[<]>.]"))
        page.select_option("#to", "dollar")
        expect(page.locator("#stop-translating")).to_be_visible()
        enter(page, "+++.")
        self.assertEqual(downloaded(page), self.translated("+++.", "--to", "dollar"))

    def test_stepping_goes_both_ways_by_keyboard(self) -> None:
        page = self.open(link_to("+++[>++<-]"))
        page.keyboard.press("Control+Shift+Enter")
        first_cell = player_in(page).locator("#cells strong").first
        for key, value in ("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1):
            page.keyboard.press(key)
            expect(first_cell).to_have_text(str(value))
        page.keyboard.press("b")
        page.keyboard.press("Escape")
        expect(page.locator("#source .cm-content")).to_be_focused()
        expect(page.locator("#source .breakpoint")).to_have_text("+")

    def test_a_run_stops_at_a_breakpoint_beyond_any_one_recording(self) -> None:
        page = self.open(link_to("é ++[>-[>-[-]<-]\nprint <.-]"))
        page.locator("#source .cm-gutterElement", has_text="2").click()
        expect(page.locator("#source .breakpoint")).to_have_text("<")
        page.click("#run")
        player = player_in(page)
        expect(player.locator("#source .now")).to_have_text("<")
        expect(player.locator(".cell.here strong")).to_have_text("2")
        page.keyboard.press("ArrowLeft")
        expect(player.locator("#story")).to_contain_text("the loop ends")
        page.keyboard.press("n")
        page.keyboard.press("n")
        expect(player.locator("#output")).to_have_text("␂")
        expect(player.locator("#source .now")).to_have_text("<")
        expect(player.locator(".cell.here strong")).to_have_text("1")

    def test_a_breakpoint_that_is_not_reached_is_told(self) -> None:
        reasons = {
            ",[\n.]": "comes to no breakpoint",
            "++++[>-[>-[.-]<-]<-]\n.": "printed too much",
        }
        for source, reason in reasons.items():
            page = self.open(link_to(source))
            page.locator("#source .cm-gutterElement", has_text="2").click()
            expect(page.locator("#source .breakpoint")).to_have_text(".")
            page.click("#run")
            expect(player_in(page).locator("#missed")).to_contain_text(reason)

    def test_a_breakpoint_on_a_grid_survives_a_deletion_that_is_undone(self) -> None:
        page = self.open(link_to("+V\n-<", **{"from": "plusorminus2"}))
        page.locator("#source .cm-content").focus()
        for key in "ArrowRight", "F9":
            page.keyboard.press(key)
        expect(page.locator("#source .breakpoint")).to_have_text("V")
        page.keyboard.press("Delete")
        expect(page.locator("#source .breakpoint")).to_have_count(0)
        page.keyboard.press("Control+z")
        page.keyboard.press("Control+Enter")
        expect(player_in(page).locator("#story")).to_have_text(
            "The pointer heads down."
        )

    def test_a_hint_names_a_field_of_the_page_and_no_flag(self) -> None:
        page = self.open(link_to(",[.,]", to="plusorminus"))
        problems = page.locator("#translation-problems")
        expect(problems).to_contain_text("“Build the input in”")
        expect(problems).not_to_contain_text("--")

    def test_too_deep_and_too_large_get_a_message(self) -> None:
        page = self.open(link_to("," + "[.>," * 10_000 + "<]" * 10_000))
        expect(page.locator("#workbench")).to_contain_text("nested too deeply")
        enter(page, "+[>+]")
        page.click("#toggle-options")
        page.select_option("#cell-bits", "64")
        page.click("#run")
        expect(page.locator("#run-problems")).to_contain_text("memory", timeout=60_000)
        page.evaluate(f"location.hash = '{link_to('comment ' * 750_000)}'")
        expect(page.locator("#workbench")).to_contain_text("at most 4,000,000")
        page.reload()
        expect(page.locator("#workbench")).to_contain_text("at most 4,000,000")
        page.select_option("#open", "hello.b")
        page.click("#run")
        expect(page.locator("#output")).to_have_text("Hello World!")

    def test_a_reload_loses_nothing_and_neither_does_an_example(self) -> None:
        page = self.open(link_to("from a link"))
        page.select_option("#to", "rust")
        page.fill("#input", "some input")
        enter(page, ",[.,] my own")
        page.reload()
        expect(page.locator("#source .cm-content")).to_have_text(",[.,] my own")
        page.select_option("#open", "hello.dollar")
        page.reload()
        expect(page.locator("#from")).to_have_value("dollar")
        page.locator("#source .cm-content").focus()
        page.keyboard.press("Control+z")
        page.keyboard.type("edited")
        page.select_option("#open", "hello.b")
        page.locator("#source .cm-content").focus()
        page.keyboard.press("Control+z")
        self.assertEqual(source_of(page), (ROOT / "examples/hello.b").read_text())
        expect(page.locator("#earlier-work option")).to_have_count(2)
        page.select_option("#open", label=",[.,] my own")
        self.assertEqual(source_of(page), ",[.,] my own")
        expect(page.locator("#input")).to_have_value("some input")
        expect(page.locator("#to")).to_have_value("rust")

    def test_a_link_carries_everything_and_runs_nothing(self) -> None:
        page = self.open(LINK_IN_FORMAT_1)
        page.click("#link")
        expect(page.locator("#link-dialog")).to_be_visible()
        shared = page.locator("#link-address").input_value()
        for opened in page, self.open(shared.removeprefix(self.address)):
            self.assertEqual(source_of(opened), ",[.,] é")
            expect(opened.locator("#input")).to_have_value("hi")
            expect(opened.locator("#code")).to_contain_text("uint16_t")
            expect(opened.locator("#source .breakpoint")).to_have_text(".")
            expect(opened.locator("#status")).to_be_empty()
            expect(opened.locator("#output")).to_be_empty()
            expect(opened.locator("iframe")).to_have_count(0)

    def test_a_bad_link_is_told_and_changes_nothing(self) -> None:
        for fragment in LINK_IN_FORMAT_1[:-9], "#work=%%", link_to("+" * 50_000_000):
            page = self.open(fragment)
            expect(page.locator("#notice")).to_contain_text("was not opened")
            self.assertIn("read a and b", source_of(page))
        page = self.open(link_to("+.", to="cobol", style="", tape="moebius"))
        expect(page.locator("#to")).to_have_value("python")

    def test_markup_stays_text(self) -> None:
        markup = "</script></pre><img src=x onerror=alert(1)>"
        page = self.open(link_to(f"[a {markup}],[.,]", style="variables", names=markup))
        expect(page.locator("#translation-problems")).to_contain_text("<img")
        page.fill("#names", "")
        page.fill("#input", markup)
        page.click("#run")
        expect(page.locator("#output")).to_have_text(markup)
        page.click("#step")
        player = player_in(page)
        page.keyboard.press("End")
        expect(player.locator("#output")).to_have_text(markup)
        expect(page.locator("img[src]")).to_have_count(0)
        expect(player.locator("img")).to_have_count(0)

    def test_it_fits_a_phone_and_the_player_follows_its_colours(self) -> None:
        page = self.open(size=PHONE, scheme="dark")
        page.click("#toggle-options")
        self.assertEqual(
            page.evaluate("document.documentElement.scrollWidth"), PHONE[0]
        )
        page.click("#toggle-options")
        page.click("#step")
        player = player_in(page)
        expect(player.locator("#play")).to_be_in_viewport(ratio=1)
        for scheme in "dark", "light":
            for root in page.locator("html"), player.locator("html"):
                expect(root).to_have_css("color-scheme", scheme)
            page.click("#theme")


if __name__ == "__main__":
    Playground.esox = str(Path(sys.argv.pop(1)).resolve())
    Playground.address = Path(sys.argv.pop(1)).resolve().as_uri()
    expect.set_options(timeout=20_000)
    main()
