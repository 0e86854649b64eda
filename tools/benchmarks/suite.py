"""The programs of lit-tests/suite, and the comment header that each starts with."""

import re
import shlex
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SUITE = ROOT / "lit-tests/suite"


@dataclass(frozen=True)
class Program:
    path: Path

    def header(self, name: str) -> str:
        """The text after `name:` in the header, or an empty string."""
        line = re.search(rf"^(?://|;) {name}:(.*)", self.path.read_text(), re.MULTILINE)
        return line[1].strip() if line else ""

    @property
    def is_true(self) -> bool:
        return {"proved": True, "not-proved": False}[self.header("EXPECT")]

    @property
    def options(self) -> list[str]:
        """What the polyinv command needs for this program."""
        return shlex.split(self.header("OPTIONS"))


def programs(folder: str) -> list[Program]:
    return [Program(path) for path in sorted((SUITE / folder).iterdir())]
