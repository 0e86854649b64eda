"""Lit tests whose commands follow from the file, so that it needs no RUN lines."""

import shlex
from pathlib import Path
from typing import Any

import lit.formats
import lit.TestRunner
from benchmarks.suite import Program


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


class SuiteTest(DerivedTest):
    """Holds a program to its header. A true one is proved, with a certificate that polyinv-check
    accepts. A false one has a goal that no engine proves, and gives no error."""

    def commands(self, path: Path) -> list[str]:
        program = Program(path)
        analyse = shlex.join(["%polyinv", *program.options]) + " '%s'"
        if program.is_true:
            return [
                f"{analyse} --write-certificate='%t.json' > '%t.out'",
                "grep -E '^[0-9]+ goals?: ' '%t.out'",
                "%polyinv-check '%t.json'",
            ]
        summary = "^[0-9]+ goals?: [0-9]+ proved(, [0-9]+ (unknown|refuted))+$"
        return [
            f"not {analyse} --engine={engine} | grep -E '{summary}'"
            for engine in ("auto", "convex", "qclp")
        ]

    def execute(self, test: Any, settings: Any) -> Any:
        if test.getSourcePath().endswith(".rs"):
            test.requires.append("rustc")
        return super().execute(test, settings)
