"""What the sections about the plugin share."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measure import Bench, Command, Run, run_once
from benchmarks.suite import ROOT

INPUTS = ROOT / "lit-tests/plugin/Inputs"
TIME_LIMIT = 1800


def with_plugin(bench: Bench, options: str = "") -> list[str]:
    """Clang's flags. Before version 22, options need the plugin to be loaded early."""
    flags = [f"-fpass-plugin={bench.plugin}"]
    if options:
        flags += [f"-fplugin={bench.plugin}", "-mllvm", f"-polyinv={options}"]
    return flags


def must_run(command: Command) -> Run:
    run = run_once(command, TIME_LIMIT)
    if run.status != 0:
        sys.exit(f"{subprocess.list2cmdline(command)} ended with {run.status}:\n{run.errors}")
    return run


def least_cpu(commands: Sequence[Command], repeat: int) -> list[Run]:
    """Each command's run with the least processor time. They take turns, and all must succeed."""
    runs = [must_run(command) for _ in range(repeat) for command in commands]
    count = len(commands)
    return [min(runs[i::count], key=lambda run: run.cpu_seconds) for i in range(count)]


def write_source(bench: Bench, name: str, text: str) -> Path:
    path = bench.scratch / name
    path.write_text(text)
    return path
