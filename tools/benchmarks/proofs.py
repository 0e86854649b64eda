"""What the polyinv command proves of the suite, and its cost beside that of compiling."""

import json
import re
from dataclasses import dataclass, replace
from typing import Any

from .measure import Bench, Run, compare, print_table
from .suite import Program, programs

ENGINES = ["candidates", "equalities", "convex", "qclp"]

# The constraints and seconds of Chatterjee, Fu, Goharshady and Goharshady, "Polynomial Invariant
# Generation for Non-deterministic Recursive Programs", with LOQO on a Core i5-7200U.
PUBLISHED = {
    "cohencu": (16664, 11.8),
    "cohendiv": (17391, 15.2),
    "dijkstra": (10156, 12.8),
    "divbin": (18351, 5.4),
    "euclidex1": (45756, 97.5),
    "euclidex2": (22468, 39.3),
    "euclidex3": (72762, 203.1),
    "freire1": (2432, 26.5),
    "freire2": (9708, 10.7),
    "hard": (24975, 28.0),
    "inverted-pendulum": (9951, 496.1),
    "lcm1": (13361, 17.9),
    "lcm2": (12517, 18.7),
    "mannadiv": (16245, 18.2),
    "merge-sort": (33002, 78.1),
    "oscillator": (3552, 39.7),
    "petter": (1080, 20.4),
    "prod4br": (21064, 43.2),
    "prodbin": (10096, 12.1),
    "pw2": (430, 5.4),
    "recursive-cube-sum": (15840, 221.2),
    "recursive-square-sum": (1121, 17.4),
    "recursive-sum": (1700, 10.9),
    "sqrt": (4072, 5.8),
    "strict-inverted-pendulum": (14390, 587.8),
    "wensley": (18874, 20.1),
    "z3sqrt": (9404, 12.9),
}

COLUMNS = ["program", "verdict", "engine", "unknowns", "equations", "ms", "MB"]
COLUMNS += ["clang ms", "clang MB", "ratio"]


@dataclass(frozen=True)
class Result:
    name: str
    analysis: Run
    compilation: Run

    @property
    def report(self) -> Any:
        return json.loads(self.analysis.output) if self.analysis.status in (0, 1) else None

    @property
    def verdict(self) -> str:
        """The worst verdict of the program's goals."""
        if not self.report or not self.report["goals"]:
            return "timeout" if self.analysis.status < 0 else "error"
        verdicts = [goal["verdict"] for goal in self.report["goals"]]
        return str(max(verdicts, key=["proved", "unknown", "refuted"].index))

    def cells(self) -> list[object]:
        engine, system = "-", ["-", "-"]
        if self.verdict == "proved":
            engine = max((goal["engine"] for goal in self.report["goals"]), key=ENGINES.index)
        if self.report and self.report["statistics"]["unknowns"]:
            system = [self.report["statistics"][size] for size in ("unknowns", "equations")]
        return [self.name, self.verdict, engine, *system, *cost_cells([self])]


def cost_cells(results: list[Result]) -> list[str]:
    """The total times and the peak memory of both commands, and the ratio of the times."""
    cells, totals = [], []
    for runs in zip(*((result.analysis, result.compilation) for result in results)):
        totals.append(sum(run.seconds for run in runs))
        cells += [f"{1000 * totals[-1]:.0f}", f"{max(run.megabytes for run in runs):.0f}"]
    return [*cells, f"{totals[0] / totals[1]:.1f}"]


def total_cells(results: list[Result]) -> list[object]:
    proved = sum(result.verdict == "proved" for result in results)
    return ["**all**", f"{proved} of {len(results)} proved", "", "", "", *cost_cells(results)]


def measure(bench: Bench, program: Program) -> Result:
    options = [*program.options, *bench.options]
    analysis, compilation = compare(
        [
            [bench.polyinv, "--json", program.path, *options],
            [bench.llvm("clang"), "-O2", "-w", "-c", program.path, "-o", bench.scratch / "a.o"],
        ],
        bench.repeat,
    )
    return Result(program.path.stem, analysis, compilation)


def measure_folder(bench: Bench, folder: str) -> list[Result]:
    return [
        measure(bench, program)
        for program in programs(folder)
        if program.path.suffix in (".c", ".ll") and bench.selects(program.path.stem)
    ]


def run_paper(bench: Bench) -> None:
    results = measure_folder(bench, "paper")
    if not results:
        return
    rows = [[*result.cells(), *PUBLISHED.get(result.name, ("-", "-"))] for result in results]
    published_seconds = sum(PUBLISHED.get(result.name, (0, 0))[1] for result in results)
    rows.append([*total_cells(results), "", f"{published_seconds:.1f}"])
    print("### The paper's programs\n")
    print_table([*COLUMNS, "paper's constraints", "paper's s"], rows)


def has_nonlinear_fact(result: Result) -> bool:
    facts = result.report["facts"] if result.report else []
    return any(re.search(r"\^|(?<![\w.])[A-Za-z_][\w.]*\)?\*", fact["text"]) for fact in facts)


def run_engines(bench: Bench) -> None:
    """The paper's programs again: by each engine, for the goals only, and with no goals."""
    rows = []
    for setting in ("--infer=no", "--engine=convex", "--engine=qclp", "-- -DNDEBUG"):
        results = measure_folder(replace(bench, options=bench.options + setting.split()), "paper")
        if not results:
            return
        proved = sum(result.verdict == "proved" for result in results)
        nonlinear = sum(map(has_nonlinear_fact, results))
        rows.append([f"`{setting}`", len(results), proved or "-", nonlinear, *cost_cells(results)])
    print("### The paper's programs under other options\n")
    print_table(["options", "programs", "proved", "with a nonlinear fact", *COLUMNS[5:]], rows)


def run_suite(bench: Bench) -> None:
    titles = {
        "control": "Filters and controllers in IEEE arithmetic",
        "checks": "Index checks",
        "reports": "Patterns from public bug reports",
        "false": "False goals",
    }
    for folder, title in titles.items():
        if results := measure_folder(bench, folder):
            print(f"### {title}\n")
            print_table(COLUMNS, [*(result.cells() for result in results), total_cells(results)])
