"""Holds polyinv's verdicts and code against what programs do when they run."""

import json
import re
import shlex
from dataclasses import dataclass, field
from pathlib import Path

from .findings import Tally
from .toolchain import ROOT, Command, Toolchain, must_run, run
from .words import Arguments

INPUTS = ROOT / "lit-tests/fuzz/Inputs"
TRAP_FLAGS = ["-DOBSERVED", "-fsanitize=undefined", "-fsanitize-trap=undefined"]
SHARED = ["-w", "-shared", "-fPIC", "-fno-semantic-interposition", "-fno-math-errno"]
ANY_RESULT = "returns"
SECONDS_FOR_EACH_PROGRAM = 20


@dataclass(frozen=True)
class Run:
    program: str
    result_bits: int
    arguments: Arguments

    def __str__(self) -> str:
        words = (f"{word % 2**64:x}" for word in self.arguments)
        return f"{self.program} {self.result_bits} {' '.join(words)}"


@dataclass
class Batch:
    """Programs that are compiled together, and what they do without polyinv."""
    folder: Path
    sources: list[str]
    flags: list[str]
    lines: dict[str, range] = field(default_factory=dict)  # of each program, if they have goals
    outcomes: dict[Run, str] = field(default_factory=dict)  # "traps" stands for undefined behaviour
    failures: dict[int, str] = field(default_factory=dict)  # lines of false goals, and the evidence

    def program_at(self, line: int) -> str | None:
        return next((name for name, lines in self.lines.items() if line in lines), None)


@dataclass(frozen=True)
class Way:
    """One way to build a batch with the plugin."""
    name: str
    flags: list[str]
    options: str
    before: list[str] | None = None  # if given, opt runs the pass on what clang makes with these
    traps: bool = False  # undefined behaviour is checked, so it is part of the outcome


CHECK = Way("check", ["-O0", "-g"], "emit=check;fold=yes")
ASSUME = Way("assume", ["-O2", "-fno-discard-value-names"], "emit=assume")
FOLD = Way("fold", ["-O2"], "fold=yes")
HARDENED = Way("hardened", ["-O2", *TRAP_FLAGS], "fold=yes", traps=True)
OPTIMISED = Way("optimised", ["-O0"], "emit=check;fold=yes", before=["-O2", "-fno-unroll-loops"])


@dataclass(frozen=True)
class Fault:
    kind: str
    program: str | None
    detail: str


class Harness:
    def __init__(self, tools: Toolchain, work: Path, options: str) -> None:
        self.tools = tools
        self.options = options
        self.driver = work / "driver"
        work.mkdir(parents=True, exist_ok=True)
        must_run([tools.clang, "-O1", "-w", "-rdynamic", INPUTS / "driver.c", "-o", self.driver,
                  "-ldl", "-Wl,--no-as-needed", "-lm"], work)

    def execute(self, folder: Path, library: str, runs: list[Run],
                fuel: int = 0) -> tuple[list[str], str]:
        """Returns what the driver prints, and what the programs have written to standard error."""
        text = "".join(f"{each}\n" for each in runs)
        (folder / f"{library}.runs").write_text(text)
        result = run([self.driver, f"./{library}.so", str(fuel)], folder, text.encode())
        return result.output.splitlines(), result.errors

    def observe(self, batch: Batch, runs: list[Run], fuel: int) -> list[str]:
        """Runs the programs without polyinv. Undefined behaviour traps, and long runs are cut."""
        must_run([self.tools.clang, *SHARED, *batch.flags, *TRAP_FLAGS, "-O0",
                  "-fsanitize-coverage=trace-pc,no-prune", *batch.sources, "-o", "reference.so"],
                 batch.folder)
        text = "".join(f"{each}\n" for each in runs).encode()
        return must_run([self.driver, "./reference.so", str(fuel)], batch.folder, text).splitlines()

    def step(self, batch: Batch, command: Command, worst: int = 0) -> str | Fault:
        """Runs polyinv, and keeps the command so that it can be repeated."""
        with (batch.folder / "commands").open("a") as log:
            print(shlex.join(map(str, command)), file=log)
        programs = max(len(batch.lines), len(batch.sources))
        result = run(command, batch.folder, seconds=60 + SECONDS_FOR_EACH_PROGRAM * programs)
        return result.output if 0 <= result.status <= worst else Fault("crash", None,
                                                                       result.describe())

    def judge_verdicts(self, batch: Batch, audit: bool, tally: Tally) -> list[Fault]:
        """An audit adds polyinv's own search for runs that fail a proved goal. Its witnesses take
        the place of the reasons, which tell of a refused certificate, so most batches have none."""
        options = [f"--{option}" for option in self.options.split(";")]
        options.append("--audit" if audit else "--witnesses=0")
        report = self.step(batch, [self.tools.polyinv, "--json", *options, *batch.sources,
                                   *(["--", *batch.flags] if batch.flags else [])], worst=1)
        if isinstance(report, Fault):
            return [report]
        (batch.folder / "report.json").write_text(report)
        goals = json.loads(report)["goals"]
        proved = {goal["line"] for goal in goals if goal["verdict"] == "proved"}
        left = {goal["line"] for goal in goals if goal["verdict"] != "proved"}
        tally.counts["goals"] += len(proved | left)
        tally.counts["goals that fail in a run"] += len(batch.failures)
        tally.counts["goals proved"] += len(proved - left)
        tally.counts["facts"] += len(json.loads(report)["facts"])
        faults = [Fault("refused certificate", batch.program_at(goal["line"]), goal["reason"])
                  for goal in goals if re.search("checker|internal error", goal.get("reason", ""))]
        for line, evidence in batch.failures.items():
            program = batch.program_at(line)
            # A goal in a callee may have its verdicts at the calls.
            places = [line] if line in proved else batch.lines[program or ""]
            if left.isdisjoint(places):
                faults.append(Fault("false goal proved", program, f"line {line} fails {evidence}"))
        return faults

    def build(self, batch: Batch, way: Way, library: str, plugin: bool) -> Fault | None:
        tools, sources, options = self.tools, batch.sources, f"{way.options};{self.options}"
        flags = tools.plugin_flags(options) if plugin else []
        if way.before:
            must_run([tools.clang, "-w", "-g", "-fPIC", "-fno-math-errno", *batch.flags,
                      *way.before, "-S", "-emit-llvm", *sources, "-o", "before.ll"], batch.folder)
            sources, flags = ["after.ll" if plugin else "before.ll"], []
        if way.before and plugin:
            command = tools.opt_command(f"polyinv<{options}>") + ["-S", "before.ll", "-o", *sources]
            if isinstance(done := self.step(batch, command), Fault):
                return done
        done = self.step(batch, [tools.clang, *SHARED, "-fverify-intermediate-code", *batch.flags,
                                 *way.flags, *flags, *sources, "-o", f"{library}.so"])
        return done if isinstance(done, Fault) else None

    def differences(self, batch: Batch, library: str, runs: list[Run]) -> dict[str, Fault]:
        """The first run of each program that ends in another way than it should."""
        lines, errors = self.execute(batch.folder, library, runs)
        outcomes = [line for line in lines if not line.startswith("missed")]
        faults: dict[str, Fault] = {}
        for each, outcome in zip(runs, outcomes + ["ends the driver"]):
            wanted = batch.outcomes[each]
            if outcome != wanted and not (wanted == ANY_RESULT and outcome.startswith(wanted)):
                detail = f"{library}: with {each.arguments} it {outcome}, and should be '{wanted}'"
                faults.setdefault(each.program, Fault("changed outcome", each.program, detail))
        for message in errors.splitlines():
            named = re.search(r"([a-z]+\d+) failed", message)
            program = named[1] if named else ""
            faults[program] = Fault("false fact", program or None, f"{library}: {message}")
        return faults

    def judge_way(self, batch: Batch, way: Way, tally: Tally) -> list[Fault]:
        if fault := self.build(batch, way, way.name, plugin=True):
            return [fault]
        runs = [each for each, outcome in batch.outcomes.items() if way.traps or outcome != "traps"]
        faults = self.differences(batch, way.name, runs)
        tally.counts["runs compared"] += len(runs)
        if faults and not self.build(batch, way, "control", plugin=False):
            for program in faults.keys() & self.differences(batch, "control", runs).keys():
                tally.counts["builds that differ without the plugin too"] += 1
                del faults[program]
        return list(faults.values())
