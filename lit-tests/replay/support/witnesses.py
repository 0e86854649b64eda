"""Usage: witnesses.py POLYINV CLANG SCRATCH ARGUMENT...

Runs polyinv with next to no budget for proofs, so that every goal meets the search for witnesses.
A witness must start in each function named refuted_*, and none in a function named spared_*. Each
witness for C or IR is then compiled into a driver, and must fail its goal when it is run.
"""

import json
import re
import signal
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

Goal = dict[str, Any]

INCLUDE = Path(__file__).parents[3] / "include"
PRELUDE = r"""
int printf(const char *, ...), strcmp(const char *, const char *), atoi(const char *);
_Noreturn void exit(int);
static const struct { const char *name; long double value; } *next_choice;
static long double take(const char *name) {
    if (!next_choice->name || strcmp(next_choice->name, name))
        exit(printf("unexpected call to %s", name));
    return next_choice++->value;
}
_Noreturn static void fail(int line) {
    printf(next_choice->name ? "choices are left" : "fails at %d", line);
    exit(0);
}
_Noreturn void __assert_fail(const char *text, const char *file, unsigned line, const char *name) {
    fail(line);
}
#define POLYINV_H
#define POLYINV_ASSERT(c) ((c) ? (void)0 : fail(__LINE__))
#define POLYINV_INVARIANT POLYINV_ASSERT
#define POLYINV_REQUIRES POLYINV_ASSERT
#define POLYINV_ENSURES(text)
#define __builtin_assume(c) ((c) ? (void)0 : exit(printf("an assumption is broken")))
#define main program_main
"""
SPECIAL_FLOATS = "const double nan = __builtin_nan(\"\"), inf = __builtin_inf();"


def stubs(source: str) -> list[str]:
    """A body for each function that the source only declares."""
    bodies = []
    for result, name, rest in re.findall(r"^(\w[\w ]*) (\w+)(\([^()]*\));$", source, re.M):
        if not re.search(rf"\b{name}\([^()]*\) {{", source):
            body = "" if result == "void" else f'return take("{name}");'
            bodies.append(f"{result} {name}{rest} {{ {body} }}")
    return bodies


def parameters(source: str, function: str) -> list[str]:
    """The declarations of the function's parameters, in C."""
    found = re.search(rf"\b{function}\(([^()]*)\) {{", source)
    assert found, function
    text = re.sub(r"\bi(\d+) (noundef )?%", r"__INT\1_TYPE__ ", found.group(1))
    return [] if text in ("", "void") else text.split(",")


def case(source: str, number: int, witness: Goal) -> str:
    lines = [f"if (atoi(words[1]) == {number}) {{", SPECIAL_FLOATS]
    for declaration, given in zip(parameters(source, witness["function"]), witness["inputs"]):
        value = given["value"]
        if value.startswith("{"):
            declaration = re.sub(r"\*(\w+)$", r"\1[]", declaration)
        lines.append(f"{declaration} = {'(void *)words' if value == 'non-null' else value};")
    choices = "".join(f'{{"{each["name"]}", {each["value"]}}}, ' for each in witness["choices"])
    lines.append(f"next_choice = (__typeof__(*next_choice)[]){{{choices}{{0}}}};")
    arguments = ", ".join(given["name"] for given in witness["inputs"])
    function = "program_main" if witness["function"] == "main" else witness["function"]
    return "\n".join([*lines, f"{function}({arguments});", "}"])


def build_driver(clang: str, scratch: Path, file: Path, goals: list[Goal]) -> Path:
    source = file.read_text()
    if file.suffix == ".c":
        program = [f'#include "{file.resolve()}"', *stubs(source)]
    else:
        names = {goal["witness"]["function"] for goal in goals}
        program = [f"void {name}({','.join(parameters(source, name))});" for name in names]
    cases = [case(source, number, goal["witness"]) for number, goal in enumerate(goals)]
    entry = ["#undef main", "int main(int count, char **words) {", *cases, "}"]
    driver = scratch / "driver.c"
    driver.write_text("\n".join([PRELUDE, *program, *entry]))
    sanitize = ["-fsanitize=undefined", "-fsanitize-trap=undefined"]
    others = [] if file.suffix == ".c" else [file]
    link = ["-lm", "-ffunction-sections", "-Wl,--gc-sections", "-o", str(scratch / "driver")]
    subprocess.run([clang, "-w", f"-I{INCLUDE}", *sanitize, driver, *others, *link], check=True)
    return scratch / "driver"


def fault_of_run(driver: Path, number: int, goal: Goal) -> str:
    ran = subprocess.run([driver, str(number)], capture_output=True, text=True)
    if goal["file"].endswith(".ll"):
        fails = -ran.returncode in (signal.SIGILL, signal.SIGTRAP)
    else:
        # A goal in a callee is reported at the call, but fails at the callee's own line.
        place = str(goal["line"]) if goal["description"] == "assertion" else r"\d+"
        fails = ran.returncode == 0 and re.search(f"fails at {place}$", ran.stdout) is not None
    return "" if fails else f"{goal}: status {ran.returncode}, output {ran.stdout!r}"


def naming_faults(file: Path, goals: list[Goal]) -> list[str]:
    starts = {goal["witness"]["function"]: goal["witness"] for goal in goals if "witness" in goal}
    owners = {goal["function"] for goal in goals}
    faults = []
    for name in sorted(set(re.findall(r"\b(?:refuted|spared)_\w+", file.read_text()))):
        if name.startswith("refuted_") != (name in starts):
            faults.append(f"{name}: the witness is {starts.get(name)}")
        elif name not in starts and name not in owners:
            faults.append(f"{name}: it has no goal")
    return faults


def main() -> int:
    command, clang, folder, *arguments = sys.argv[1:]
    scratch = Path(folder)
    scratch.mkdir(exist_ok=True)
    ran = subprocess.run([command, "--json", "--infer=no", "--budget=1", "--audit", *arguments],
                         stdout=subprocess.PIPE, text=True)
    if ran.returncode not in (0, 1):
        print(ran.stdout)
        return 1
    by_file: dict[Path, list[Goal]] = defaultdict(list)
    for goal in json.loads(ran.stdout)["goals"]:
        by_file[Path(goal["file"])].append(goal)
    faults, replayed = [], []
    for file, goals in by_file.items():
        faults += naming_faults(file, goals)
        # A post-condition is a string, which no compiler can test.
        refuted = [goal for goal in goals
                   if "witness" in goal and goal["description"] != "post-condition"]
        if refuted and file.suffix in (".c", ".ll"):
            driver = build_driver(clang, scratch, file, refuted)
            faults += [fault_of_run(driver, number, goal) for number, goal in enumerate(refuted)]
            replayed.append(file)
    print(*filter(None, faults), sep="\n")
    print(f"{len(replayed)} of {len(by_file)} programs fail when run")
    return 1 if any(faults) or not by_file else 0


sys.exit(main())
