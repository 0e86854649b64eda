"""Small C programs, put together from the pieces in patterns.txt."""

import math
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from random import Random

from .claims import Claim, Observation, choose_claim
from .words import (Arguments, Word, draw_arguments, draw_range, float_pool, integer_pool,
                    landmark)

WORDS = [Word(bits, signed) for bits in (8, 16, 32, 32, 32, 64, 64) for signed in (True, False)]
GROUPS = {"arithmetic": 6, "loop": 6, "call": 3, "memory": 3, "step": 3, "limit": 0.3}
MOST_GOALS = 4
INPUTS = 160

CHOICE = re.compile(r"\[\[(.*?)\]\](?!\])")
REPETITION = re.compile(r"\{\{(\d+) (.*?)\}\}")
HOLE = re.compile(r"\$(\w+)")
DECLARATION = re.compile(r"\$([TUF]) (\$\w+) *[=,)]")


@dataclass(frozen=True)
class Pattern:
    weight: int
    helpers: list[str]
    lines: list[str]


@cache
def patterns() -> dict[str, list[Pattern]]:
    groups: dict[str, list[Pattern]] = {}
    for piece in (Path(__file__).parent / "patterns.txt").read_text().split("\n== ")[1:]:
        heading, *lines = piece.strip().splitlines()
        group, *weight = heading.split()
        cut = lines.index("--") if "--" in lines else -1
        pattern = Pattern(int(weight[0]) if weight else 1, lines[:max(cut, 0)], lines[cut + 1:])
        groups.setdefault(group, []).append(pattern)
    return groups


def repeat(found: re.Match[str]) -> str:
    return " ".join(found[2].replace("#", str(i)) for i in range(int(found[1])))


def literal(value: float) -> str:
    if isinstance(value, float):
        return value.hex()
    if value == -2**63:
        return "(-9223372036854775807LL - 1)"
    text = f"{value}{'' if abs(value) < 2**31 else 'LL' if value < 2**63 else 'ULL'}"
    return f"({text})" if value < 0 else text


@dataclass
class Scope:
    """The variables that can be named, each with the depth of its block."""
    depth: int
    variables: list[tuple[int, bool, str]] = field(default_factory=list)

    def pick(self, random: Random, is_float: bool = False) -> str:
        """Later variables are likelier, so that statements build on each other."""
        names = [name for _, kind, name in self.variables if kind == is_float]
        return random.choice(names + names[-2:])

    def follow(self, line: str) -> None:
        self.depth += line.count("{") - line.count("}")
        self.keep_to(self.depth)

    def keep_to(self, depth: int) -> None:
        self.variables = [variable for variable in self.variables if variable[0] <= depth]


class CProgram:
    """The program with this number. Its goals are probes until `settle` makes claims of them."""

    def __init__(self, number: int) -> None:
        self.name = f"c{number}"
        self.random = random = Random(self.name)
        self.home = random.choice(WORDS)
        self.result = self.word()
        self.marks: list[int] = []
        self.identifiers = 0
        self.has_floats = random.random() < 0.16
        self.lines: list[str] = []
        self.helpers: list[str] = []
        ranges, limit = self.write_function()
        self.lines = self.helpers + self.lines
        pools = [integer_pool(random, *each, self.marks) for each in ranges]
        pools += [float_pool(random, limit, code) if self.has_floats else [0] for code in "df"]
        self.inputs: list[Arguments] = draw_arguments(random, pools, INPUTS)

    def word(self) -> Word:
        return self.home if self.random.random() < 0.65 else self.random.choice(WORDS)

    def write_function(self) -> tuple[list[tuple[Word, int, int]], float]:
        """Returns the ranges of the integer parameters, and the limit of the floats."""
        random = self.random
        words = {name: self.word() for name in "abc"}
        scope = Scope(1, [(1, False, name) for name in words])
        parameters = ", ".join(f"{word} {name}" for name, word in words.items())
        self.lines.append(f"{self.result} {self.name}({parameters}, double x, float y) {{")
        ranges = [self.write_guard(name, word) for name, word in words.items()]
        limit = random.choice([1.0, 1.0, 100.0, 1e30, math.inf])
        groups = random.choices(list(GROUPS), list(GROUPS.values()), k=random.choice([1, 2, 2, 3]))
        if self.has_floats:
            scope.variables += [(1, True, name) for name in "xy"]
            groups = ["float"] * len(groups)
        for name in "xy" if self.has_floats and limit < math.inf else "":
            self.lines.append("    " + random.choice(
                [f"if (!({name} >= -{limit} && {name} <= {limit})) return 0;"] * 4
                + [f"if ({name} < -{limit} || {name} > {limit}) return 0;"]))
        for group in groups:
            self.write_pattern(group, scope, self.lines)
        if len(self.goals()) < 2:
            self.lines.append(f"    @ {scope.pick(random)} @ {self.expression(scope, 1)}")
        self.lines += [f"    return {self.expression(scope, 1)};", "}"]
        return ranges, limit

    def write_guard(self, name: str, word: Word) -> tuple[Word, int, int]:
        if self.random.random() < 0.25:
            return word, word.low, word.high
        low, high = draw_range(self.random, word)
        inside = f"{name} >= {literal(low)} && {name} <= {literal(high)}"
        self.lines.append("    " + self.random.choices(
            [f"if ({name} < {literal(low)} || {name} > {literal(high)}) return 0;",
             f"if (!({inside})) abort();", f"ASSUME({inside});", f"PROMISE({inside});"],
            [24, 2, 2, 1])[0])
        return word, low, high

    def write_pattern(self, group: str, scope: Scope, out: list[str]) -> None:
        choices = patterns()[group]
        pattern = self.random.choices(choices, [each.weight for each in choices])[0]
        holes: dict[str, str] = {}
        self.write_lines(pattern.helpers, Scope(0), holes, self.helpers)
        self.write_lines(pattern.lines, scope, holes, out)

    def write_lines(self, lines: list[str], scope: Scope, holes: dict[str, str],
                    out: list[str]) -> None:
        for line in lines:
            line = CHOICE.sub(self.choose, REPETITION.sub(repeat, line)).strip()
            if line == "$body" and scope.depth < 4 and self.random.random() < 0.55:
                self.write_pattern("step", scope, out)
            line = line.replace("$body", "")
            scope.keep_to(scope.depth - line.startswith("}"))
            text = HOLE.sub(lambda found: self.fill(found[1], scope, holes), line)
            if text:
                out.append("    " * (scope.depth - text.startswith("}")) + text)
            scope.follow(text)
            if scope.depth:
                scope.variables += [(scope.depth, kind == "F", holes[name[1:]])
                                    for kind, name in DECLARATION.findall(line)]

    def choose(self, choices: re.Match[str]) -> str:
        return self.random.choice(str(choices[1]).split(" ~ "))

    def fill(self, hole: str, scope: Scope, holes: dict[str, str]) -> str:
        if hole == "e":
            return self.expression(scope, self.random.choice([1, 1, 2]))
        if hole == "q":
            return self.condition(scope)
        if hole not in holes:
            holes[hole] = self.first_filling(hole, scope)
        return holes[hole]

    def first_filling(self, hole: str, scope: Scope) -> str:
        fixed = {"F": ["float", "double"], "W": ["i64", "i128"], "h": ["1", "2", "3", "4", "7"],
                 "R": ["1.0f", "0.1", "0.1f", "3.0", "1e-30f", "1e20f", "0.5f", "16777216.0f"],
                 "k": ["1", "2", "2", "3", "4", "5", "8", "10"], "m": ["1", "2", "3", "7", "100"]}
        if hole in fixed:
            return self.random.choice(fixed[hole])
        if hole in ("T", "U"):
            return str(self.word())
        if hole in ("a", "b", "c", "x", "y"):
            return scope.pick(self.random, hole in "xy")
        if hole == "K":
            return self.constant()
        self.identifiers += 1
        is_global = not scope.depth and (len(hole) > 1 or hole in "fg")
        return f"{hole}_{self.identifiers}" + (f"_{self.name}" if is_global else "")

    def constant(self) -> str:
        if self.random.random() < 0.7:
            value = self.random.choice([0, 1, 1, 2, 3, 5, 7, 8, 10, 100, -1, -2])
        else:
            word = self.word()
            value = word.wrap(landmark(self.random, word.bits))
        self.marks.append(value)
        return literal(value)

    def expression(self, scope: Scope, depth: int) -> str:
        random = self.random
        if not depth:
            return scope.pick(random) if random.random() < 0.75 else self.constant()
        left = self.expression(scope, depth - 1)
        form = random.choices(["ring", "divide", "bits", "shift", "cast", "choose", "unary"],
                              [10, 3, 2, 2, 2, 1, 1])[0]
        if form == "ring":
            return f"({left} {random.choice('++--*')} {self.expression(scope, depth - 1)})"
        if form == "divide":
            divisor = random.choice(["2", "3", "4", "10", "-3", scope.pick(random)])
            return f"({left} {random.choice('/%')} {divisor})"
        if form == "bits":
            return f"({left} {random.choice('&&|^')} {self.expression(scope, 0)})"
        if form == "shift":
            return f"({left} {random.choice(['<<', '>>'])} {random.choice([1, 1, 2, 3, 7, 31])})"
        if form == "cast":
            return f"({random.choice(WORDS)}){left}"
        if form == "choose":
            return f"({self.condition(scope)} ? {left} : {self.expression(scope, 0)})"
        return f"({random.choice('-~!')}{left})"

    def condition(self, scope: Scope) -> str:
        random = self.random
        left = scope.pick(random) if random.random() < 0.7 else self.expression(scope, 1)
        relation = random.choice(["<", "<=", ">", ">=", "==", "!="])
        test = f"{left} {relation} {self.expression(scope, 0)}"
        if random.random() < 0.15:
            test += f" {random.choice(['&&', '||', '&', '|'])} {self.condition(scope)}"
        return f"({test})"

    def goals(self) -> dict[int, list[str]]:
        """The indentation and the two sides of each probe, by its place among the lines."""
        return {place: [part if not i else part.strip() for i, part in enumerate(line.split("@"))]
                for place, line in enumerate(self.lines) if line.lstrip().startswith("@")}

    def probed(self, first: int) -> list[str]:
        """The lines, with probes whose numbers are their places plus `first`."""
        lines = self.lines.copy()
        for place, (indent, left, right) in self.goals().items():
            lines[place] = f"{indent}PROBE({first + place}, {left}, {right});"
        return lines

    def settle(self, seen: dict[int, Observation], first: int) -> None:
        goals = self.goals()
        reached = [place for place in goals if first + place in seen]
        kept = self.random.sample(reached, min(len(reached), MOST_GOALS))
        for place, (indent, left, right) in goals.items():
            self.lines[place] = indent + ";"
            if place in kept:
                claim = choose_claim(self.random, seen[first + place])
                self.lines[place] = indent + self.goal_text(claim, left, right)

    def goal_text(self, claim: Claim, left: str, right: str) -> str:
        right = f"({right})" if claim.bound is None else literal(claim.bound)
        macro = self.random.choices(["assert", "POLYINV_ASSERT", "POLYINV_INVARIANT"], [30, 2, 1])
        # A call in an annotation would run in the reference build alone.
        has_call = f"_{self.name}(" in left + right
        return f"{'assert' if has_call else macro[0]}(({left}) {claim.relation} {right});"
