"""Runs the commands that Markdown pages show, and compares their output with the pages.

Usage: run_manual.py BUILD SCRATCH FEATURE,... PAGE_OR_FOLDER...

In a `console` block, a line that starts with "$ " is a command for bash, and the lines up to the
next command are what it prints. A line "..." stands for any lines, and "..." within a line for any
text. A block whose info string has file=NAME is written to that file. The line
<!-- requires: FEATURE --> before a block skips it where lit lacks that feature. Each page has one
shell, in a folder of its own that looks like the root of a built checkout.
"""

import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^(?:<!-- requires: (.*?) -->\n+)?```(.*)\n((?:.*\n)*?)```$", re.MULTILINE)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
SEPARATOR = "--- end of a command of the manual ---"


@dataclass(frozen=True)
class Step:
    line: int
    command: str
    expected: str


def steps_of(page: str, features: set[str]) -> Iterator[Step]:
    for block in BLOCK.finditer(page):
        needs, info, body = block.groups()
        line = page.count("\n", 0, block.start(3)) + 1
        if not set(re.findall(r"[\w+-]+", needs or "")) <= features:
            continue
        if file := re.search(r"\bfile=(\S+)", info):
            path = shlex.quote(file[1])
            write = f'mkdir -p "$(dirname {path})" && printf %s {shlex.quote(body)} > {path}'
            yield Step(line, write, "")
        elif info == "console":
            for shown in COMMAND.finditer(body):
                yield Step(line + body.count("\n", 0, shown.start()), shown[1], shown[2])


def matches(expected: str, printed: str) -> bool:
    pattern = "".join(
        r"(?:.*\n)*?" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + "\n"
        for line in map(str.rstrip, expected.rstrip().splitlines())
    )
    trimmed = "".join(line.rstrip() + "\n" for line in printed.rstrip().splitlines())
    return re.fullmatch(pattern, trimmed) is not None


def run_steps(steps: list[Step], build: Path, folder: Path) -> list[str]:
    """What each step prints. The next step still sees its exit status."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / "build").symlink_to(build)
    for name in ("docs", "include", "lit-tests", "tools"):
        (folder / name).symlink_to(ROOT / name)
    between = f"\nlast_status=$?; echo '{SEPARATOR}'; (exit $last_status)\n"
    script = folder.with_suffix(".sh")
    script.write_text("exec 2>&1\n" + "".join(step.command + between for step in steps))
    shell = subprocess.run(
        ["bash", script], cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, timeout=600
    )
    outputs = shell.stdout.decode(errors="replace").split(SEPARATOR + "\n")
    return outputs + ["(the shell had ended)\n"] * len(steps)


def main(build: str, scratch: str, features: str, *paths: str) -> int:
    passed = failed = 0
    for path in map(Path, paths):
        for page in sorted(path.glob("*.md")) if path.is_dir() else [path]:
            steps = list(steps_of(page.read_text(), set(features.split(","))))
            outputs = run_steps(steps, Path(build), Path(scratch).resolve() / page.stem)
            for step, printed in zip(steps, outputs):
                if matches(step.expected, printed):
                    passed += 1
                    continue
                failed += 1
                print(f"{page}:{step.line}: $ {step.command}")
                print(f"The page shows:\n{step.expected}The command prints:\n{printed}")
    print(f"{passed} steps match, {failed} differ")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
