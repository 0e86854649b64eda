"""Finds the claims of a batch of C programs, and what the finished programs do."""

from pathlib import Path

from .c_programs import CProgram
from .claims import Observation
from .harness import INPUTS, Batch, Harness, Run

FUEL = 12000


def read_probes(lines: list[str]) -> dict[int, Observation]:
    seen = {}
    for _, number, *orders, low, high in (line.split() for line in lines if line[0] == "p"):
        ends = [float.fromhex(end) if "x" in end else int(end) for end in (low, high)]
        seen[int(number)] = Observation(ends[0], ends[1], list(map(int, orders)))
    return seen


def make_c_batch(harness: Harness, folder: Path, numbers: range, wraps: bool) -> Batch:
    programs = [CProgram(number) for number in numbers]
    flags = [f"-I{INPUTS}", f"-I{INPUTS.parents[2] / 'include'}"] + ["-fwrapv"] * wraps
    batch = Batch(folder, ["programs.c"], flags)
    heading = ['#include "prelude.h"']
    line = len(heading) + 1
    for program in programs:
        batch.lines[program.name] = range(line, line + len(program.lines))
        line += len(program.lines)
    runs = [Run(program.name, program.result.bits, arguments)
            for program in programs for arguments in program.inputs]

    def observe(texts: list[list[str]]) -> list[str]:
        (folder / "programs.c").write_text("\n".join(sum(texts, heading)) + "\n")
        return harness.observe(batch, runs, FUEL)

    seen = read_probes(observe([each.probed(batch.lines[each.name].start) for each in programs]))
    for program in programs:
        program.settle(seen, batch.lines[program.name].start)
    place = 0
    for outcome in observe([program.lines for program in programs]):
        word, _, rest = outcome.partition(" ")
        if word in ("fails", "missed"):
            batch.failures.setdefault(int(rest), f"with {runs[place].arguments}")
        if word not in ("missed", "goes", "crashes"):
            batch.outcomes[runs[place]] = outcome
        place += word != "missed"
    return batch
