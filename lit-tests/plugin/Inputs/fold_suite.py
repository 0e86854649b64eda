"""Usage: fold_suite.py CLANG PLUGIN

At -O2 with the plugin, no program of checks/ keeps an assertion. Each of false/ keeps one, unless
clang alone already drops it.
"""

import re
import subprocess
import sys
from pathlib import Path

clang, plugin = sys.argv[1:]
suite = Path(__file__).parents[2] / "suite"


def can_fail(program: Path, *flags: str) -> bool:
    command = [clang, "-w", "-O2", *flags, "-S", "-emit-llvm", str(program), "-o", "-"]
    ir = subprocess.check_output(command, text=True)
    return re.search(r"call void @(__assert_fail|llvm\.trap)\(", ir) is not None


load = f"-fpass-plugin={plugin}"
true, false = (sorted((suite / folder).iterdir()) for folder in ("checks", "false"))
kept = [program.name for program in true if can_fail(program, load)]
lost = [program.name for program in false if not can_fail(program, load) and can_fail(program)]
assert true and false and not kept and not lost, f"kept: {kept}; lost: {lost}"
