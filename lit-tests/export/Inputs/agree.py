"""Usage: agree.py POLYINV PROGRAM FORMAT...

The program has a true form and a false one, marked as {true|false}.
"""

import re
import subprocess
import sys
from pathlib import Path

# For each format: the solver, and what it says of a true goal and of a false one.
SOLVERS = {
    "horn": (["z3", "-smt2"], "sat", "unsat"),
    "smtlib": (["z3", "-smt2"], "sat", "unsat"),
    "sdpa": (["csdp"], "Success: SDP solved", "Success: SDP is primal infeasible"),
}

polyinv, template = [sys.argv[1], "--budget=1000000"], Path(sys.argv[2])
for true in (True, False):
    program = template.with_stem(f"{template.stem}-{true}")
    program.write_text(re.sub(r"\{([\d.]+)\|([\d.]+)\}", r"\1" if true else r"\2",
                              template.read_text()))
    verdict = subprocess.run([*polyinv, program], capture_output=True, text=True)
    assert verdict.returncode == (0 if true else 1), verdict
    for name in sys.argv[3:]:
        solver, if_true, if_false = SOLVERS[name]
        export = program.with_suffix(f".{name}")
        export.write_bytes(subprocess.check_output([*polyinv, f"--export={name}", program]))
        answer = subprocess.run([*solver, export], capture_output=True, text=True, timeout=120)
        assert (if_true if true else if_false) in answer.stdout.splitlines(), answer
        assert "(error" not in answer.stdout, answer
