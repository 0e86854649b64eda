"""Lit tests whose commands follow from the file, so that it needs no RUN lines."""

import shlex
from pathlib import Path
from typing import Any

import lit.formats
import lit.TestRunner


class DerivedTest(lit.formats.ShTest):  # type: ignore[misc]
    def commands(self, path: Path) -> list[str]:
        raise NotImplementedError

    def execute(self, test: Any, settings: Any) -> Any:
        commands = self.commands(Path(test.getSourcePath()))
        return lit.TestRunner.executeShTest(test, settings, False, preamble_commands=commands)


class UnitTest(DerivedTest):
    """Runs the cmocka program that was built from the file."""

    def commands(self, path: Path) -> list[str]:
        return [f"%build/unit/{shlex.quote(path.stem)}"]
