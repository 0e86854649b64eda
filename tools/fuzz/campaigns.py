"""The campaigns. Each takes the numbers of its programs, so any one can be repeated alone."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator

from .c_batches import make_c_batch
from .findings import Tally
from .harness import ASSUME, CHECK, FOLD, HARDENED, OPTIMISED, Batch, Fault, Harness, Run, Way
from .ir_programs import make_ir_batch
from .toolchain import must_run, run

CSMITH = ("csmith --no-argc --max-funcs 2 --max-block-depth 2 --max-block-size 3 "
          "--max-expr-complexity 4 --max-array-dim 2 --max-array-len-per-dim 5").split()
CSMITH_FUEL = 3000000

# These checks fail in correct programs, and the driver counts how often.
COUNTED = ["-fsanitize=unsigned-integer-overflow,implicit-integer-conversion",
           "-fsanitize-minimal-runtime", "-fno-sanitize-link-runtime"]


@dataclass(frozen=True)
class Campaign:
    """Each batch is built in all the `ways`, and every other one in one of the `rare_ways`."""
    name: str
    batch_size: int
    make: Callable[[Harness, Path, range, int], Batch]  # the last argument numbers the batch
    ways: list[Way]
    rare_ways: list[Way]


def make_csmith_batch(harness: Harness, folder: Path, numbers: range, _: int) -> Batch:
    """A program that does not end soon is still compiled, but not run."""
    batch = Batch(folder, [f"csmith{number}.c" for number in numbers],
                  ["-I/usr/include/csmith", "-Dprintf=record", *COUNTED])
    for number, source in zip(numbers, batch.sources):
        plain = ["--no-pointers", "--no-structs", "--no-unions", "--no-volatiles"] * (number % 2)
        text = must_run([*CSMITH, "--seed", str(number), *plain], folder)
        (folder / source).write_text(f"#define main csmith{number}\n{text}")
    runs = [Run(f"csmith{number}", 32, (0,) * 5) for number in numbers]
    outcomes = zip(runs, harness.observe(batch, runs, CSMITH_FUEL))
    batch.outcomes = {each: outcome for each, outcome in outcomes if outcome.startswith("returns")}
    return batch


CAMPAIGNS = {campaign.name: campaign for campaign in [
    Campaign("c", 50, lambda harness, folder, numbers, place:
             make_c_batch(harness, folder, numbers, wraps=place % 5 == 4),
             [CHECK, ASSUME], [FOLD, OPTIMISED, HARDENED]),
    Campaign("ir", 50, lambda harness, folder, numbers, _: make_ir_batch(harness, folder, numbers),
             [CHECK, ASSUME], [FOLD, OPTIMISED]),
    Campaign("csmith", 10, make_csmith_batch, [CHECK, ASSUME], []),
]}


def batches(numbers: range, size: int) -> Iterator[range]:
    """Cuts at multiples of the size, so that a program's flags depend on its number alone."""
    for start in range(numbers.start // size * size, numbers.stop, size):
        yield range(max(start, numbers.start), min(start + size, numbers.stop))


def fresh_folder(tally: Tally, name: str, numbers: range) -> Path:
    folder = tally.work / (f"{name}-{numbers[0]}" + f"-{numbers[-1]}" * (len(numbers) > 1))
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def faults_in(harness: Harness, campaign: Campaign, batch: Batch, place: int,
              tally: Tally) -> Iterator[Fault]:
    """Builds the batch with this number in each way, only as far as faults are asked for."""
    if batch.lines:
        yield from harness.judge_verdicts(batch, place % 8 == 7, tally)
    turn = place // 2 % max(len(campaign.rare_ways), 1)
    for way in campaign.ways + campaign.rare_ways[turn:turn + 1 - place % 2]:
        yield from harness.judge_way(batch, way, tally)


def judge(harness: Harness, campaign: Campaign, numbers: range,
          tally: Tally) -> tuple[Path, list[Fault]]:
    """The folder of a batch is kept only if it shows a fault, or holds a single program."""
    place = numbers.start // campaign.batch_size
    batch = campaign.make(harness, fresh_folder(tally, campaign.name, numbers), numbers, place)
    tally.counts["programs"] += len(numbers)
    tally.counts["programs with a defined run"] += len(
        {each.program for each, outcome in batch.outcomes.items() if outcome != "traps"})
    faults = list(faults_in(harness, campaign, batch, place, tally))
    if not faults and len(numbers) > 1:
        shutil.rmtree(batch.folder)
    return batch.folder, faults


def isolate(harness: Harness, campaign: Campaign, numbers: range, tally: Tally) -> bool:
    """Reports the first of these programs that shows a fault alone, by halving."""
    folder, faults = judge(harness, campaign, numbers, tally.aside())
    if faults and len(numbers) == 1:
        tally.report(faults[0].kind, folder, faults[0].detail)
        return True
    shutil.rmtree(folder, ignore_errors=True)
    halves = numbers[:len(numbers) // 2], numbers[len(numbers) // 2:]
    return bool(faults) and any(isolate(harness, campaign, half, tally) for half in halves)


def run_campaign(harness: Harness, campaign: Campaign, numbers: range, tally: Tally) -> None:
    for part in batches(numbers, campaign.batch_size):
        folder, faults = judge(harness, campaign, part, tally)
        for program, fault in {fault.program: fault for fault in reversed(faults)}.items():
            suspects = [n for n in part if program == f"{campaign.name}{n}"] or list(part)
            alone = range(suspects[0], suspects[-1] + 1)
            if len(part) == 1 or not isolate(harness, campaign, alone, tally):
                tally.report(fault.kind, folder, fault.detail)


STRESS_BATCH = 25
STRESS_PASSES = ("polyinv<emit=metadata;{0}>,verify,polyinv<emit=check;fold=yes;{0}>,verify,"
                 "polyinv<emit=assume;{0}>,verify")


def stress_module(harness: Harness, folder: Path, number: int) -> str:
    """An llvm-stress module, with a goal in front of each conditional branch."""
    text = must_run([harness.tools.llvm / "llvm-stress", f"-seed={number}",
                     f"-size={[30, 100, 100, 300][number % 4]}"], folder)
    lines: list[str] = []
    for line in text.splitlines():
        if line.startswith("  br i1 "):
            lines += [f"  %holds{len(lines)} = zext i1 {line[8:].partition(',')[0]} to i32",
                      f"  call void @__VERIFIER_assert(i32 %holds{len(lines)})"]
        if not line.startswith(("source_filename", "; ModuleID")):
            lines.append(line)
    return "\n".join(lines) + "\n"


def run_stress(harness: Harness, numbers: range, tally: Tally) -> None:
    for part in batches(numbers, STRESS_BATCH):
        folder = fresh_folder(tally, "stress", part)
        modules = "".join(stress_module(harness, folder, number) for number in part)
        (folder / "modules.ll").write_text(f"declare void @__VERIFIER_assert(i32)\n{modules}")
        command = harness.tools.opt_command(STRESS_PASSES.format(harness.options))
        result = run([*command, "-disable-output", "modules.ll"], folder)
        tally.counts["modules"] += len(part)
        if not result.status and not result.errors and not result.output:
            shutil.rmtree(folder)
            continue
        alone = tally.aside()
        found = len(tally.findings)
        for number in part if len(part) > 1 else []:
            run_stress(harness, range(number, number + 1), alone)
        if len(tally.findings) == found:
            tally.report("crash", folder, result.describe())
