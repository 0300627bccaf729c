"""Runs the tests of a file in headless Chromium. $CHROMIUM names the browser."""

import os
import shutil
import sys
import unittest
from typing import ClassVar

from playwright.sync_api import Browser, Page, sync_playwright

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


class BrowserTest(unittest.TestCase):
    browser: ClassVar[Browser]

    def watch(self, page: Page, address: str) -> None:
        """Fail the test if the page raises an error, logs anything, or asks for another file."""
        events: list[str] = []

        def note_request(url: str) -> None:
            if url != address and not url.startswith("blob:"):
                events.append(url)

        page.on("pageerror", lambda error: events.append(str(error)))
        page.on("console", lambda message: events.append(message.text))
        page.on("request", lambda request: note_request(request.url))
        self.addCleanup(self.assertEqual, events, [])


def main() -> None:
    chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    if chromium is None:
        sys.exit("this test needs Chromium: install it, or set $CHROMIUM")
    with sync_playwright() as playwright:
        BrowserTest.browser = playwright.chromium.launch(
            executable_path=chromium, args=QUIET
        )
        unittest.main()
