"""Usage: verdicts.py POLYINV FILE [ARGUMENT...]

Holds each function of FILE to its name. Every goal of a function named holds_* must be proved, and
some goal of one named fails_* must not be.
"""

import json
import re
import subprocess
import sys
from pathlib import Path


def main() -> int:
    command, file, *arguments = sys.argv[1:]
    ran = subprocess.run(
        [command, "--json", "--infer=no", "--budget=400000", file, *arguments],
        capture_output=True,
        text=True,
    )
    if ran.returncode not in (0, 1):
        print(ran.stdout, ran.stderr)
        return 1
    goals = json.loads(ran.stdout)["goals"]
    names = sorted(set(re.findall(r"\b(?:holds|fails)_\w+", Path(file).read_text())))
    wrong = 0
    for name in names:
        own = [goal for goal in goals if goal["function"] == name]
        left = [goal for goal in own if goal["verdict"] != "proved"]
        if not own or bool(left) != name.startswith("fails_"):
            wrong += 1
            print(f"{name}: {len(own)} goals, and these are not proved: {left}")
    return 1 if wrong or not names else 0


sys.exit(main())
