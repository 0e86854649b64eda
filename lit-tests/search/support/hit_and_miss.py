"""Usage: hit_and_miss.py POLYINV FILE [OPTION...]

With MISS defined as 0, every goal of FILE must be proved. With MISS defined as 1, each function
that has goals has a false one, and must keep one unproved.
"""

import json
import subprocess
import sys


def open_functions(command: list[str], miss: int, options: list[str]) -> dict[str, bool]:
    """Maps each function with goals to whether one of them is not proved."""
    ran = subprocess.run(
        [*command, "--json", "--infer=no", "--witnesses=0", *options, "--", f"-DMISS={miss}"],
        capture_output=True,
        text=True,
    )
    assert ran.returncode in (0, 1), ran.stderr
    functions: dict[str, bool] = {}
    for goal in json.loads(ran.stdout)["goals"]:
        name = goal["function"]
        functions[name] = functions.get(name, False) or goal["verdict"] != "proved"
    assert functions, "there are no goals"
    return functions


def main() -> None:
    hits = open_functions(sys.argv[1:], 0, [])
    misses = open_functions(sys.argv[1:], 1, ["--budget=400000"])
    faults = [f"{name} is not proved" for name, is_open in hits.items() if is_open]
    faults += [f"the near miss of {name} is proved" for name in hits if not misses[name]]
    sys.exit("\n".join(faults) or 0)


main()
