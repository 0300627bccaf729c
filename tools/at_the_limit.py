#!/usr/bin/env python3
"""Run each esox command on the largest programs that it accepts under a cap on address space.

usage: tools/at_the_limit.py ESOX GIBIBYTES [WORD...]

The programs are those that take the most memory for their size. Prints a Markdown table of the size
that is accepted and the peak memory, and fails if esox crashes. With WORDs, only the programs and the
commands whose names hold one of them are tried. It needs Linux and GNU time.
"""

import re
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

from scaling import brainfuck, chosen, grid, run

LARGEST_SOURCE = 64 << 20
REFUSAL = re.compile(r"may take ([\d.]+) GiB of memory, and esox can have ([\d.]+) GiB")
COMMANDS = [
    "check",
    "run",
    "run --profile --max-steps 100000",
    "inspect --format dot",
    "translate --to rust",
    "translate --to rust --readable",
    "translate --to rust --variables",
    "explain",
    "translate --to brainfuck --precompute 1000000",
    "translate --to dollar --precompute 1000000",
]


def repeated(piece: str, start: str = "") -> Callable[[int], str]:
    return lambda size: start + piece * ((size - len(start)) // len(piece))


def grid_of(piece: str) -> Callable[[int], str]:
    def make(size: int) -> str:
        side = int(size**0.5) - 1
        return grid(side, lambda width: (piece * width)[:width])

    return make


@cache
def idioms() -> str:
    return brainfuck(100_000)


PROGRAMS: dict[str, tuple[str, Callable[[int], str]]] = {
    "brainfuck idioms": ("b", lambda size: repeated(idioms())(size)),
    "brainfuck `+>`": ("b", repeated("+>", start=",")),
    "brainfuck `.`": ("b", repeated(".", start=",")),
    "brainfuck `,[]`": ("b", repeated(",[]")),
    "brainfuck `[-]>`": ("b", repeated("[-]>", start=",")),
    "brainfuck line ends": ("b", repeated("\n", start="+.")),
    "PlusOrMinus `-`": ("pom", repeated("-")),
    "dollar `+`": ("dollar", repeated("+")),
    "dollar `?$`": ("dollar", repeated("?$")),
    "grid of tests": ("pom2", grid_of("+-|")),
}


def at_the_limit(command: list[str], path: Path, make: Callable[[int], str], cap: int) -> str:
    """Shrinks the program by what each refusal says, until it is accepted."""
    size = LARGEST_SOURCE
    while True:
        path.write_text(make(size), encoding="utf-8")
        outcome = run([*command, str(path)], cap)
        refusal = REFUSAL.search(outcome.messages)
        if refusal is None:
            crash = "" if outcome.status in (0, 1) else f" CRASH {outcome.status}"
            return f"{size / 1e6:.1f} MB: {outcome}{crash}"
        size = int(size * min(float(refusal[2]) / float(refusal[1]), 0.98))


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    esox, gibibytes, *words = sys.argv[1:]
    cap, names, has_crashed = int(float(gibibytes) * 2**30), chosen(PROGRAMS, words), False
    print("| Command |", " | ".join(names), "|\n|" + "---|" * (len(names) + 1))
    with tempfile.TemporaryDirectory() as folder:
        for command in chosen(COMMANDS, words):
            cells = []
            for extension, make in map(PROGRAMS.__getitem__, names):
                path = Path(folder, f"program.{extension}")
                cells.append(at_the_limit([esox, *command.split()], path, make, cap))
            print(f"| `{command}` |", " | ".join(cells), "|", flush=True)
            has_crashed |= any("CRASH" in cell for cell in cells)
    sys.exit(has_crashed)


if __name__ == "__main__":
    main()
