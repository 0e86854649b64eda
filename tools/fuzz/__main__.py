"""The command line of tools/fuzz/run."""

import argparse
import sys
from pathlib import Path

from .campaigns import CAMPAIGNS, run_campaign, run_stress
from .findings import Tally
from .harness import Harness
from .parsers import SEEDS, fuzz_parser
from .plants import run_plants
from .toolchain import ROOT, Toolchain, ToolError

COUNTS = {"c": 4000, "ir": 1000, "csmith": 500, "stress": 1000}
NAMES = [*COUNTS, *SEEDS, "plants"]

EPILOG = f"""campaigns (all of them by default):
  c, ir      generated programs in C and in LLVM IR
  csmith     Csmith's programs
  stress     llvm-stress modules
  {', '.join(SEEDS)}
             libFuzzer on one parser
  plants     unsound rules, planted in a copy of the source, which must each be caught

The exit status is 0 if nothing is found, 1 if something is, and 2 if a campaign cannot run."""


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("tools/fuzz/run", epilog=EPILOG,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("campaigns", nargs="*", metavar="CAMPAIGN")
    add("--build", type=Path, default=ROOT / "build", help="the build to test (default: build)")
    add("--work", type=Path, help="where findings are kept (default: BUILD/fuzz)")
    add("--seed", type=positive, default=1, help="the number of the first program (default: 1)")
    add("--count", type=positive, help="programs for each campaign (default: "
        + ", ".join(f"{count} {name}" for name, count in COUNTS.items()) + ")")
    add("--seconds", type=positive, default=600, help="time for each parser (default: 600)")
    add("--options", default="budget=20000", help="polyinv's options (default: %(default)s)")
    add("--plant", action="append", metavar="NAME", help="plant only this rule; may be repeated")
    arguments = parser.parse_args()
    for name in set(arguments.campaigns) - set(NAMES):
        parser.error(f"unknown campaign '{name}'; choose from {', '.join(NAMES)}")
    return arguments


def run_one(name: str, arguments: argparse.Namespace) -> Tally:
    tools = Toolchain(arguments.build)
    tally = Tally((arguments.work or tools.build / "fuzz").resolve())
    if name in SEEDS:
        fuzz_parser(tools, name, arguments.seconds, arguments.seed, tally)
    elif name == "plants":
        run_plants(tools, arguments.plant, arguments.options, tally)
    else:
        harness = Harness(tools, tally.work, arguments.options)
        numbers = range(arguments.seed, arguments.seed + (arguments.count or COUNTS[name]))
        if name == "stress":
            run_stress(harness, numbers, tally)
        else:
            run_campaign(harness, CAMPAIGNS[name], numbers, tally)
    return tally


def main() -> int:
    arguments = parse_arguments()
    status = 0
    for name in arguments.campaigns or NAMES:
        try:
            tally = run_one(name, arguments)
        except ToolError as error:
            print(f"{name}: error: {error}", file=sys.stderr)
            status = 2
            continue
        print(f"{name}: {tally.summary()}", flush=True)
        status = max(status, int(bool(tally.findings)))
    return status


sys.exit(main())
