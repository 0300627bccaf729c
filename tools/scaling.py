#!/usr/bin/env python3
"""Time each esox command on large generated programs, under a 4 GiB cap on address space.

usage: tools/scaling.py ESOX [WORD...]

Prints a Markdown table of processor seconds and peak megabytes. With WORDs, only the programs and the
commands whose names hold one of them are measured. It needs Linux and GNU time.
"""

import random
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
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


def grid(side: int, fill: Callable[[int], str]) -> str:
    """A path that snakes over every cell. `fill` gives so many commands for each row."""
    middles = [fill(side - 2) for _ in range(side)]
    return "\n".join(f"V{row}<" if index % 2 else f">{row}V" for index, row in enumerate(middles))


def random_grid(side: int) -> str:
    """It has a print or a test every few cells."""
    choose = random.Random(2)
    return grid(side, lambda width: "".join(choose.choices("+-|", weights=(90, 9, 1), k=width)))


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
    "10,000 nested loops": ("b", lambda: "," + "[.>," * 10_000 + "<]" * 10_000),
    "1000×1000 grid": ("pom2", lambda: random_grid(1000)),
    "20,000 jumps": ("dollar", lambda: jumps(20_000)),
}


@dataclass
class Outcome:
    status: int
    messages: str
    seconds: float
    megabytes: int

    def __str__(self) -> str:
        figures = f"{self.seconds:.1f} s, {self.megabytes} MB"
        return figures if self.status == 0 else f"{figures} (status {self.status})"


def run(command: list[str], address_space: int) -> Outcome:
    """GNU time measures it, since a child of this process would count this one's memory too."""

    def set_limits() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (address_space, address_space))
        resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))

    timed, nothing = ["time", "--format", "\n%U %S %M", *command], subprocess.DEVNULL
    child = subprocess.run(
        timed, stdin=nothing, stdout=nothing, stderr=subprocess.PIPE, preexec_fn=set_limits
    )
    messages = child.stderr.decode(errors="replace")
    user, system, kilobytes = messages.split()[-3:]
    return Outcome(child.returncode, messages, float(user) + float(system), int(kilobytes) // 1024)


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
            cells = [str(run([esox, *command.split(), str(path)], ADDRESS_SPACE)) for path in paths]
            print(f"| `{command}` |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
