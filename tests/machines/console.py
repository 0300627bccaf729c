"""Types a letter and Enter on a terminal, for a Windows program that prints the next letter.

The program prints the one after that if Enter does not arrive as the single byte 10.
"""

import os
import pty
import select
import sys
import time

SECONDS = 60


def main(command: list[str]) -> None:
    child, terminal = pty.fork()
    if child == 0:
        os.execvpe(command[0], command, {**os.environ, "LC_ALL": "C.UTF-8"})
    time.sleep(3)  # Wine makes a console of the terminal first.
    os.write(terminal, "\u03bb\r".encode())
    shown = b""
    try:
        while select.select([terminal], [], [], SECONDS)[0] and (more := os.read(terminal, 1000)):
            shown += more
    except OSError:  # The program has closed the terminal.
        pass
    assert "\u03bc".encode() in shown, shown


if __name__ == "__main__":
    main(sys.argv[1:])
