"""Runs random programs exactly, and holds each fact and each proved goal against the runs.

Usage: differential.py POLYINV SCRATCH-FILE FIRST-SEED COUNT

Each program is written twice: in the paper's language, one statement to a line, and in Python,
where at(line, state) tests the facts of that line.
"""

import json
import math
import random
import re
import subprocess
import sys
from collections import Counter, defaultdict
from fractions import Fraction
from pathlib import Path
from typing import Any

VARIABLES = ["a", "b", "x", "y"]
RELATIONS = ["<", "<=", ">", ">=", "==", "!="]


class Stop(Exception):
    """The run violates a pre-condition, or has gone on for long enough."""


def to_python(text: str) -> str:
    text = re.sub(r"(?<![\w^.])(\d+(\.\d+)?)", r'Fraction("\1")', text)
    text = re.sub(r"old\((\w)\)", r"old_\1", text).replace("^", "**")
    return text.replace("(*)", "choose()").replace(":= *", "= anything()").replace(":=", "=")


class Writer:
    def __init__(self, seed: int) -> None:
        self.dice = random.Random(seed)
        self.poly: list[str] = []
        self.python: list[str] = []
        for name in ("g", self.dice.choice(["main", "f"])):
            self.function(name)
        self.start = name

    def expression(self, calls: bool, depth: int = 2) -> str:
        roll = self.dice.random()
        if depth == 0 or roll < 0.4:
            return self.dice.choice([*VARIABLES, "old(a)", "0", "1", "1", "2", "0.5"])
        left, right = (self.expression(calls, depth - 1) for _ in range(2))
        if roll < 0.5:
            return f"floor({left}/2)"
        if roll < 0.58 and calls:
            return f"g({left}, {right})"
        return f"({left} {self.dice.choice('++--*')} {right})"

    def condition(self, calls: bool, depth: int = 1) -> str:
        roll = self.dice.random()
        if roll < 0.15 and calls:
            return "(*)"
        if roll > 0.92:
            return "{0} == floor({0})".format(self.dice.choice(VARIABLES))
        if depth == 0 or roll < 0.7:
            sides = (self.expression(calls, 1) for _ in range(2))
            return f" {self.dice.choice(RELATIONS)} ".join(sides)
        left, right = (self.condition(calls, depth - 1) for _ in range(2))
        return f"({self.dice.choice(['', 'not '])}{left} {self.dice.choice(['and', 'or'])} {right})"

    def line(self, indent: int, poly: str, *python: str) -> None:
        self.poly.append(poly)
        self.python += ["    " * indent + code.replace("@", str(len(self.poly))) for code in python]

    def annotations(self, indent: int, subject: str = "") -> None:
        if self.dice.random() < 0.2:
            text = self.condition(False)
            self.line(indent, f"# {text} #", f"require({to_python(text)})")
        if self.dice.random() < 0.4 or subject:
            text = self.condition(False)
            if subject:
                text = f"{subject} {self.dice.choice(RELATIONS)} {self.expression(False, 0)}"
            self.line(indent, f"[{text}]", f"goal(@, {to_python(text)})")

    def statement(self, indent: int) -> None:
        roll, label = self.dice.random(), "at(@, locals())"
        test = self.condition(True)
        if roll < 0.2 and indent < 4:
            self.line(indent, f"while {test} do", f"while {label} and ({to_python(test)}):")
            self.block(indent + 1)
            self.line(indent, "od;")
            return
        self.annotations(indent)
        if roll < 0.45 and indent < 4:
            self.line(indent, f"if {test} then", label, f"if {to_python(test)}:")
            self.block(indent + 1)
            self.line(indent, "else", "else:")
            self.block(indent + 1)
            self.line(indent, "fi;")
        elif roll < 0.55:
            value = self.expression(True)
            self.line(indent, f"return {value}; skip;", label, f"ret = {to_python(value)}",
                      "raise StopIteration")
        else:
            value = "*" if roll > 0.96 else self.expression(True)
            text = f"{self.dice.choice(VARIABLES)} := {value}"
            self.line(indent, f"{text};", label, to_python(text))

    def block(self, indent: int) -> None:
        for _ in range(self.dice.randint(1, 2 if indent > 2 else 4)):
            self.statement(indent)

    def function(self, name: str) -> None:
        self.line(0, f"{name}(a, b) {{", f"def {name}(a, b):", "    old_a, old_b = a, b",
                  "    x = y = ret = Fraction(0)", "    at((@, 'pre'), locals())", "    try:")
        header = len(self.poly)
        self.block(2)
        self.python += ["    except StopIteration:", "        pass"]
        self.annotations(1, "ret")
        self.line(1, "}", "at(@, locals())", f"at(({header}, 'post'), locals())", "return ret")


def run(program: Writer, report: Any, tested: Counter[str]) -> None:
    facts = defaultdict(list)
    for fact in report["facts"]:
        place = (fact["line"], fact["kind"]) if fact["kind"] in ("pre", "post") else fact["line"]
        facts[place].append((fact, compile(to_python(fact["text"]), "fact", "eval")))
    proved = {goal["line"] for goal in report["goals"] if goal["verdict"] == "proved"}
    pending: list[tuple[bool, Any, Any]] = []

    def at(place: Any, state: dict[str, Fraction]) -> bool:
        require(next(fuel, 0) > 0)
        require(all(abs(v.numerator) + v.denominator < 10**40 for v in state.values()))
        for fact, code in facts[place]:
            pending.append((eval(code, names, state), fact, dict(state)))
        return True

    def require(holds: bool) -> None:
        if not holds:
            raise Stop

    def goal(line: int, holds: bool) -> None:
        assert holds or line not in proved, f"the goal of line {line} is proved, and fails"
        tested["goals"] += line in proved

    def anything() -> Fraction:
        return Fraction(program.dice.randint(-6, 6), program.dice.choice([1, 1, 2, 3]))

    names: dict[str, Any] = {
        "at": at, "require": require, "goal": goal, "anything": anything, "Fraction": Fraction,
        "floor": lambda value: Fraction(math.floor(value)),
        "choose": lambda: program.dice.random() < 0.5,
    }
    exec("\n".join(program.python), names)
    for _ in range(40):
        fuel = iter(range(80, 0, -1))
        pending.clear()
        try:
            names[program.start](anything(), anything())
        except Stop:
            # A pre-condition is known from the function's entry on, before the run comes to it.
            pending[:] = [entry for entry in pending if entry[1]["kind"] != "pre"]
        for entry in pending:
            assert entry[0], entry
        tested["facts"] += len(pending)


def main(polyinv: str, scratch: str, first: str, count: str) -> None:
    tested: Counter[str] = Counter()
    for seed in range(int(first), int(first) + int(count)):
        program = Writer(seed)
        Path(scratch).write_text("\n".join(program.poly))
        options = ["--json", "--budget=30000", *["--labels"] * (seed % 2)]
        ran = subprocess.run([polyinv, *options, scratch], capture_output=True, text=True)
        assert ran.returncode in (0, 1) and "rejected" not in ran.stdout, (seed, ran)
        print("seed", seed, flush=True)
        run(program, json.loads(ran.stdout), tested)
    print(tested)
    assert tested["facts"] > 0 and tested["goals"] > 0


main(*sys.argv[1:])
