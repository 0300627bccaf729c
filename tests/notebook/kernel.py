"""Runs generated Python in a real Jupyter kernel: kernel.py ESOX."""

import subprocess
import sys
import unittest

from jupyter_client.manager import start_new_kernel

ESOX = sys.argv.pop(1)
STYLES = ["--precompute=0", "--readable", "--variables"]
# Not a measure of speed: it only turns a hang into a failure.
SECONDS = 60


def translate(language, source, style):
    command = [ESOX, "translate", "--to", "python", "--from", language, "-e", source]
    return subprocess.check_output([*command, style, "--tape-limit=50"], text=True)


class Notebook(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        manager, cls.client = start_new_kernel()
        cls.addClassCleanup(manager.shutdown_kernel, now=True)
        cls.addClassCleanup(cls.client.stop_channels)

    def run_cell(self, code, answers=None):
        """Return the kernel's reply, and what the cell has shown."""
        shown = []

        def note(message):
            if message["content"].get("name") == "stdout":
                shown.append(message["content"]["text"])

        reply = self.client.execute_interactive(
            code,
            timeout=SECONDS,
            output_hook=note,
            allow_stdin=answers is not None,
            stdin_hook=lambda _: self.client.input(answers.pop(0)),
        )
        return reply["content"], "".join(shown)

    def check(self, language, source, answers, expected):
        for style in STYLES:
            with self.subTest(style=style):
                code = translate(language, source, style)
                reply, shown = self.run_cell(code, answers and list(answers))
                self.assertEqual((reply["status"], shown), ("ok", expected), reply)
                self.assertEqual(self.run_cell("print(6 * 7)")[1], "42\n")

    def test_output_is_shown(self):
        self.check("bf", "++++++++[>++++++++<-]>+.+.", None, "AB")

    def test_input_is_asked_for_until_an_answer_is_empty(self):
        self.check("bf", ",[.,]", ["é😀", "two", ""], "é😀\ntwo\n")

    def test_a_kernel_that_cannot_ask_has_no_input(self):
        self.check("bf", ",[.,]" + "+" * 33 + ".", None, "!")

    def test_two_characters_are_read_and_the_program_may_stop_early(self):
        self.check("dollar", "$\n$A?b-?c-aB+\nC+", ["2é"], "é\x01\x02")

    def test_an_error_names_its_place_and_leaves_the_kernel_running(self):
        for style in STYLES:
            with self.subTest(style=style):
                reply, _ = self.run_cell(translate("bf", "+[>+]", style))
                self.assertRegex(reply["evalue"], r"^<code>:1:\d: error: the tape grew")
                self.assertEqual(self.run_cell("print(6 * 7)")[1], "42\n")


if __name__ == "__main__":
    unittest.main()
