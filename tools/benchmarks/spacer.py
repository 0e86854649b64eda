"""Z3's Spacer beside polyinv, on the very graph that polyinv works on."""

import shutil
import subprocess
from dataclasses import dataclass

from .measure import Bench, Run, print_table, run_once
from .suite import Program, programs

LIMITED = ["prlimit", "--cpu=5"]  # CPU time, so that a busy machine changes no count
FOLDERS = ["paper", "control", "checks", "language"]


@dataclass(frozen=True)
class Duel:
    name: str
    ours: Run
    theirs: Run

    @property
    def answer(self) -> str:
        """`unsat` says that the graph, which has more runs than the program, reaches a goal."""
        words = self.theirs.output.split()
        return words[0] if words and words[0] in ("sat", "unsat", "unknown") else "timeout"

    @property
    def proved(self) -> tuple[bool, bool]:
        return self.ours.status == 0, self.answer == "sat"


def duel(bench: Bench, program: Program) -> Duel:
    options = ["--infer=no", *program.options, *bench.options]
    command = [str(bench.polyinv), *options, str(program.path)]
    clauses = bench.scratch / "graph.smt2"
    clauses.write_bytes(subprocess.check_output([*command, "--export=horn"]))
    result = Duel(
        f"{program.path.parent.name}/{program.path.stem}",
        run_once([*LIMITED, *command], 300),
        run_once([*LIMITED, "z3", "fp.engine=spacer", clauses], 300),
    )
    if result.ours.status == 0 and result.answer == "unsat":
        raise SystemExit(f"{result.name}: polyinv proves what Spacer refutes")
    return result


def run(bench: Bench) -> None:
    print("### Z3's Spacer on the same graphs\n")
    if not shutil.which("z3"):
        print("Skipped: z3 is not installed.\n")
        return
    rows: list[list[object]] = []
    solved: list[Duel] = []
    for folder in FOLDERS:
        duels = [
            duel(bench, program)
            for program in programs(folder)
            if program.is_true and bench.selects(program.path.stem)
        ]
        if duels:
            counts = [sum(proofs) for proofs in zip(*(each.proved for each in duels))]
            rows.append([folder, len(duels), *counts])
        solved += [each for each in duels if each.proved[1]]
    print_table(["folder", "true programs", "polyinv proves", "Spacer proves"], rows)
    if solved:
        print_table(
            ["proved by Spacer", "polyinv ms", "Spacer ms"],
            (
                [each.name, *(f"{1000 * one.cpu_seconds:.0f}" for one in (each.ours, each.theirs))]
                for each in solved
            ),
        )
    print(subprocess.check_output(["z3", "--version"], text=True))
