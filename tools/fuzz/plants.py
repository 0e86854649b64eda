"""Shows that the campaigns can find bugs, by planting unsound rules in a copy of the source."""

import shutil
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Iterator

from .campaigns import CAMPAIGNS, faults_in, fresh_folder
from .findings import Tally
from .harness import Batch, Fault, Harness
from .toolchain import ROOT, Toolchain, ToolError, must_run

FOLDERS = ("include", "runtime", "pass", "tools", "lit-tests", "docs")
MOST_PROGRAMS = 1000
WRONG_RESULTS = ("false goal proved", "false fact", "changed outcome")


@dataclass(frozen=True)
class Plant:
    """In the file, which is under pass/, `sound` occurs once and is replaced by `unsound`."""
    name: str
    campaign: str
    file: str
    sound: str
    unsound: str


PLANTS = [
    Plant("nothing-wraps", "c", "lift/integers.c",
          "if (!view || (w.exact & view))", "if (!view || w.ideal)"),
    Plant("every-sum-has-flags", "c", "lift/integers.c",
          "n->flags & x.exact & y.exact", "x.exact & y.exact"),
    Plant("truncation-is-exact", "c", "lift/integers.c",
          "wide_word.exact & n->flags", "wide_word.exact"),
    Plant("division-rounds-down", "c", "lift/division.c",
          "bool truncates = ", "bool truncates = false && "),
    Plant("remainder-is-never-zero", "c", "lift/division.c",
          "add_guard(p, remainder, POLYINV_GE,", "add_guard(p, remainder, POLYINV_GT,"),
    Plant("freeze-is-a-copy", "ir", "lift/copy.c",
          " && query_is_defined(LLVMGetOperand(original, 0))", ""),
    Plant("poison-is-undefined", "ir", "lift/walk.c",
          "options.overflow == POLYINV_OVERFLOW_UNDEFINED", "options.overflow >= 0"),
    Plant("calls-change-no-memory", "c", "lift/memory.c",
          "workshop_may_change(", "!LLVMIsACallInst(access) && workshop_may_change("),
    Plant("no-float-is-nan", "c", "lift/path.c", "ORDERED : MAYBE_NAN", "ORDERED : ORDERED"),
    Plant("floats-do-not-round", "c", "lift/rounding.c",
          "-(long)format.precision", "-4 * (long)format.precision"),
    Plant("every-check-is-folded", "c", "emit/fold.c", " || !goal_holds_on_machine(goal)", ""),
    Plant("facts-read-words-as-signed", "c", "emit/evaluate.c",
          "variable->view != POLYINV_UNSIGNED", "true"),
    Plant("facts-overflow", "c", "emit/evaluate.c", "bits <= 32 ? 32", "bits <= 64 ? 32"),
]


def planted_text(plant: Plant) -> str:
    text = (ROOT / "pass" / plant.file).read_text()
    if text.count(plant.sound) != 1:
        raise ToolError(f"pass/{plant.file} no longer has '{plant.sound}' exactly once; "
                        f"bring the plant {plant.name} in tools/fuzz/plants.py up to date")
    return text.replace(plant.sound, plant.unsound)


def copy_source(copy: Path) -> None:
    """Only what differs is written, so that the copy's build is never stale, and stays useful."""
    wanted = [ROOT / "CMakeLists.txt"]
    wanted += [file for part in FOLDERS for file in (ROOT / part).rglob("*") if file.is_file()]
    targets = {copy / file.relative_to(ROOT): file for file in wanted}
    for old in copy.rglob("*"):
        if old.is_file() and old not in targets and copy / "build" not in old.parents:
            old.unlink()
    for target, file in targets.items():
        if not target.exists() or target.read_bytes() != file.read_bytes():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, target)


class Hunter:
    """Keeps the batches, and what the real build makes of them, from one plant to the next."""

    def __init__(self, sound: Harness, planted: Harness, work: Path) -> None:
        self.sound, self.planted, self.tally = sound, planted, Tally(work)
        self.batch = cache(self.make_batch)
        self.is_clean = cache(self.passes_unplanted)

    def make_batch(self, name: str, place: int) -> Batch:
        size = CAMPAIGNS[name].batch_size
        numbers = range(place * size, (place + 1) * size)
        return CAMPAIGNS[name].make(self.sound, fresh_folder(self.tally, name, numbers), numbers,
                                    place)

    def faults(self, harness: Harness, name: str, place: int) -> Iterator[Fault]:
        return faults_in(harness, CAMPAIGNS[name], self.batch(name, place), place, self.tally)

    def passes_unplanted(self, name: str, place: int) -> bool:
        return not any(self.faults(self.sound, name, place))

    def hunt(self, name: str) -> str | None:
        """Says how the plant was caught: by a wrong result, in a batch that is clean without it."""
        size = CAMPAIGNS[name].batch_size
        for place in range(MOST_PROGRAMS // size):
            kinds = (fault.kind for fault in self.faults(self.planted, name, place))
            kind = next((kind for kind in kinds if kind in WRONG_RESULTS), None)
            if kind and self.is_clean(name, place):
                return f"within {(place + 1) * size} {name} programs: {kind}"
        return None


def run_plants(tools: Toolchain, names: list[str] | None, options: str, tally: Tally) -> None:
    known = {plant.name: plant for plant in PLANTS}
    for name in set(names or []) - known.keys():
        raise ToolError(f"unknown plant '{name}'; choose from {', '.join(known)}")
    texts = {known[name]: planted_text(known[name]) for name in names or known}
    work = tally.work / "plants"
    source, build = work / "source", work / "source/build"
    copy_source(source)
    tools.configure_like(source, build)
    hunter = Hunter(Harness(tools, work, options), Harness(Toolchain(build), work, options), work)
    for plant, text in texts.items():
        file = source / "pass" / plant.file
        original = file.read_text()
        file.write_text(text)
        must_run(["cmake", "--build", build, "-j1", "--target", "polyinv", "PolyInv"], source)
        file.write_text(original)
        how = hunter.hunt(plant.campaign)
        tally.counts["planted"] += 1
        tally.counts["caught"] += how is not None
        if how:
            print(f"{plant.name}: caught {how}", flush=True)
        else:
            tally.report("not caught", ROOT / "pass" / plant.file, plant.name)
