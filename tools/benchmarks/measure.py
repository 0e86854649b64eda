"""What every section uses: the build under test, measured commands, and Markdown tables."""

import os
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Bench:
    """The settings of one run of tools/bench."""

    build: Path
    scratch: Path  # an empty folder, which is removed afterwards
    repeat: int
    only: str  # a regular expression for the names of programs
    options: list[str]  # for the polyinv command

    @property
    def polyinv(self) -> Path:
        return self.build / "bin/polyinv"

    @property
    def plugin(self) -> Path:
        return self.build / "lib/PolyInv.so"

    def llvm(self, tool: str) -> Path:
        """A program, such as clang, of the LLVM that the build uses."""
        cache = (self.build / "CMakeCache.txt").read_text()
        return Path(re.findall(r"^POLYINV_LLVM_TOOLS_DIR:\w+=(.*)", cache, re.MULTILINE)[0]) / tool

    def selects(self, name: str) -> bool:
        return re.search(self.only, name) is not None


@dataclass(frozen=True)
class Run:
    """Time and memory cover the command's child processes too."""

    status: int  # negative for a signal, as after the time limit
    output: str
    errors: str
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak of the largest process


def run_once(command: Command, limit: float = 60) -> Run:
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        deadline = threading.Timer(limit, child.kill)
        deadline.daemon = True
        deadline.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        deadline.cancel()
        output.seek(0)
        errors.seek(0)
        texts = [stream.read().decode(errors="replace") for stream in (output, errors)]
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return Run(child.returncode, texts[0], texts[1], seconds, cpu_seconds, usage.ru_maxrss / 1024)


def compare(commands: Sequence[Command], repeat: int, limit: float = 60) -> list[Run]:
    """The fastest run of each command. They take turns, so that a busy spell falls on all."""
    runs = [run_once(command, limit) for _ in range(repeat) for command in commands]
    count = len(commands)
    return [min(runs[i::count], key=lambda run: run.seconds) for i in range(count)]


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints Markdown that also lines up as text. Columns of numbers are flush right."""
    cells = [[str(cell) for cell in row] for row in [header, *rows]]
    widths = [max(3, *map(len, column)) for column in zip(*cells)]
    numeric = [all(re.match(r"[\d-]|$", cell) for cell in column[1:]) for column in zip(*cells)]
    rule = ["-" * (width - 1) + (":" if right else "-") for width, right in zip(widths, numeric)]
    for row in [cells[0], rule, *cells[1:]]:
        padded = (
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(row, widths, numeric)
        )
        print(f"| {' | '.join(padded)} |")
    print(flush=True)
