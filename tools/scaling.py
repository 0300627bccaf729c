#!/usr/bin/env python3
"""Time each esox command on large generated programs, under a 4 GiB cap on address space.

usage: tools/scaling.py ESOX [WORD...]

Prints a Markdown table of processor seconds and peak megabytes. With WORDs, only the programs and the
commands whose names hold one of them are measured. Linux only.
"""

import os
import random
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

ADDRESS_SPACE = 4 << 30
PROCESSOR_SECONDS = 300
IDIOMS = [
    "[-]",
    "[->+<]",
    "[->++>+++<<]",
    "[>]",
    "[<]",
    "[.,]",
    "[>+>[-<->]<<-]",
    ">",
    "<",
    ".",
    ",",
]
COMMANDS = [
    "check",
    "run --max-steps 10000000",
    "inspect",
    "inspect --format dot",
    "translate --to c",
    "translate --to rust",
    "translate --to python",
    "translate --to python --readable",
    "translate --to brainfuck",
    "explain",
]


def brainfuck(size: int) -> str:
    """Idioms, runs and moves in random order, after a read so that little can be precomputed."""
    choose = random.Random(1)
    runs = [command * count for command in "+-<>" for count in (1, 2, 3, 8)]
    pieces = [piece.encode() for piece in IDIOMS + runs]
    text = bytearray(b",")
    while len(text) < size:
        text += choose.choice(pieces)
    return text.decode()


def grid(side: int) -> str:
    """A path that snakes over every cell, with a print or a test every few cells."""
    choose = random.Random(2)
    rows = []
    for row in range(side):
        middle = "".join(choose.choices("+-|", weights=(90, 9, 1), k=side - 2))
        rows.append(f">{middle}V" if row % 2 == 0 else f"V{middle}<")
    return "\n".join(rows)


def jumps(count: int) -> str:
    """Conditional jumps to labels anywhere in the program, which tangles it thoroughly."""
    choose = random.Random(3)

    def label(index: int) -> str:
        return chr(65 + index % 26) + chr(0x300 + index // 26 % 112) + chr(0x300 + index // 2912)

    return "".join(
        f"{label(index)}{choose.choice('+-$')}?{label(choose.randrange(count)).lower()}"
        for index in range(count)
    )


PROGRAMS: dict[str, tuple[str, Callable[[], str]]] = {
    "2 MB brainfuck": ("b", lambda: brainfuck(2_000_000)),
    "20 MB brainfuck": ("b", lambda: brainfuck(20_000_000)),
    "10,000 nested loops": ("b", lambda: "," + "[.>," * 10_000 + "<]" * 10_000),
    "1000×1000 grid": ("pom2", lambda: grid(1000)),
    "20,000 jumps": ("dollar", lambda: jumps(20_000)),
}


def set_limits() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
    resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))


def measure(command: list[str]) -> str:
    nothing = subprocess.DEVNULL
    child = subprocess.Popen(
        command, stdin=nothing, stdout=nothing, stderr=nothing, preexec_fn=set_limits
    )
    _, status, usage = os.wait4(child.pid, 0)
    code = os.waitstatus_to_exitcode(status)
    figures = f"{usage.ru_utime + usage.ru_stime:.1f} s, {usage.ru_maxrss // 1024} MB"
    return figures if code == 0 else f"{figures} (status {code})"


def chosen(names: Iterable[str], words: list[str]) -> list[str]:
    return [name for name in names if any(word in name for word in words)] or list(names)


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    esox, *words = sys.argv[1:]
    names = chosen(PROGRAMS, words)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{index}.{PROGRAMS[name][0]}") for index, name in enumerate(names)]
        for name, path in zip(names, paths):
            path.write_text(PROGRAMS[name][1](), encoding="utf-8")
        print("| Command |", " | ".join(names), "|\n|" + "---|" * (len(names) + 1))
        for command in chosen(COMMANDS, words):
            cells = [measure([esox, *command.split(), str(path)]) for path in paths]
            print(f"| `{command}` |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
