"""Runs the IR of ir_syntax as the language reference defines it, with poison and undef."""

import operator
from itertools import compress
from random import Random
from typing import Callable

from .claims import EQUAL, GREATER, LESS, Observation
from .ir_syntax import Branch, Call, Function, Instruction, Loop, Phi, Probe, Statement, Test
from .words import landmark

# A value is its bits, read as unsigned, and one of these. One that is FROM_UNDEF holds one of the
# values that it may take; UNDEF is drawn again at each use.
DEFINED, FROM_UNDEF, UNDEF, POISON = range(4)
Value = tuple[int, int]

FUEL = 700
DEEPEST_CALL = 40

OPERATIONS: dict[str, Callable[[int, int], int]] = {
    "add": operator.add, "sub": operator.sub, "mul": operator.mul, "shl": operator.lshift,
    "and": operator.and_, "or": operator.or_, "xor": operator.xor, "min": min, "max": max,
    "eq": operator.eq, "ne": operator.ne, "lt": operator.lt, "le": operator.le,
    "gt": operator.gt, "ge": operator.ge}


class Ended(Exception):
    """The run is over. The argument is its outcome, in the driver's words."""


class Returned(Exception):
    """A guard has returned zero."""


def signed(value: int, bits: int) -> int:
    return value - (value >> bits - 1 << bits)


def fits(value: int, bits: int, as_signed: bool) -> bool:
    return (value + (as_signed << bits - 1)) >> bits == 0


def divide(at: Instruction, a: int, b: int) -> int | None:
    if at.opcode[0] == "s":
        a, b = signed(a, at.bits), signed(b, at.bits)
    quotient = abs(a) // abs(b) * (-1 if (a < 0) != (b < 0) else 1)
    if not fits(quotient, at.bits, at.opcode[0] == "s"):
        raise Ended("traps")
    if at.opcode.endswith("rem"):
        return a - quotient * b
    return None if at.flags and quotient * b != a else quotient


def unary(at: Instruction, a: int) -> int | None:
    as_signed = signed(a, at.source)
    if at.opcode == "abs":
        return None if at.flags and not fits(-as_signed, at.bits, True) else abs(as_signed)
    if ("nneg" in at.flags and as_signed < 0 or "nuw" in at.flags and not fits(a, at.bits, False)
            or "nsw" in at.flags and not fits(as_signed, at.bits, True)):
        return None
    return as_signed if at.opcode == "sext" else a


def binary(at: Instruction, a: int, b: int) -> int | None:
    """The result before it is cut to its width, or None for poison."""
    opcode, bits = at.opcode, at.source
    left, right = signed(a, bits), b if opcode == "shl" else signed(b, bits)
    if opcode in ("shl", "lshr", "ashr") and b >= bits:
        return None
    if opcode in OPERATIONS:
        apply = OPERATIONS[opcode]
        broken = ("nuw" in at.flags and not fits(apply(a, b), bits, False)
                  or "nsw" in at.flags and not fits(apply(left, right), bits, True)
                  or "disjoint" in at.flags and a & b)
        return None if broken else apply(a, b)
    if opcode in ("lshr", "ashr"):
        return None if at.flags and a % (1 << b) else (left if opcode == "ashr" else a) >> b
    if opcode[1:] in ("div", "rem"):
        return divide(at, a, b)
    if opcode == "icmp" and at.flags and (left < 0) != (right < 0):
        return None
    as_signed = (at.detail if opcode == "icmp" else opcode)[0] == "s"
    apply = OPERATIONS[at.detail[-2:] if opcode == "icmp" else opcode[1:4]]
    exact = int(apply(left, right) if as_signed else apply(a, b))
    if opcode.endswith("sat"):
        low = -(as_signed << bits - 1)
        return min(max(exact, low), low + (1 << bits) - 1)
    return not fits(exact, bits, as_signed) if at.detail == "1" else exact


class Machine:
    """Runs one program, and collects what its probes see."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.seen: dict[int, Observation] = {}  # by the identity of the probe
        self.fuel = self.depth = 0
        self.has_chosen = False  # the run has frozen an undefined value, so another may differ

    def outcome(self, function: Function, arguments: list[int]) -> str:
        self.fuel, self.depth, self.has_chosen = FUEL, 0, False
        values = [(argument % (1 << parameter[1]), DEFINED)
                  for argument, parameter in zip(arguments, function.parameters)]
        try:
            result, state = self.call(function, values)
        except Ended as ending:
            return str(ending)
        return "returns" if state else f"returns {result:x} 0"

    def call(self, function: Function, arguments: list[Value]) -> Value:
        noundef = (parameter[2] for parameter in function.parameters)
        if any(state for _, state in compress(arguments, noundef)):
            raise Ended("traps")
        if self.depth > DEEPEST_CALL:
            raise Ended("goes on")
        frame = Frame(self, function, arguments)
        self.depth += 1
        try:
            frame.run(function.body)
            return frame.copy(function.result, function.bits)
        except Returned:
            return 0, DEFINED
        finally:
            self.depth -= 1

    def any_value(self, bits: int) -> int:
        return self.random.choice([0, 1, landmark(self.random, bits)]) % (1 << bits)


class Frame:
    def __init__(self, machine: Machine, function: Function, arguments: list[Value]) -> None:
        self.machine = machine
        self.function = function
        self.values = {each[0]: value for each, value in zip(function.parameters, arguments)}
        self.values |= {"undef": (0, UNDEF), "poison": (0, POISON)}

    def copy(self, operand: str, bits: int) -> Value:
        return self.values.get(operand) or (int(operand) % (1 << bits), DEFINED)

    def use(self, operand: str, bits: int) -> Value:
        value = self.copy(operand, bits)
        return (self.machine.any_value(bits), FROM_UNDEF) if value[1] == UNDEF else value

    def decide(self, condition: str) -> bool:
        value, state = self.copy(condition, 1)
        if state:
            raise Ended("traps")
        return bool(value)

    def evaluate(self, at: Instruction) -> Value:
        if at.opcode == "select":
            choice, doubt = self.use(at.operands[0], 1)
            value, state = self.use(at.operands[2 - choice], at.bits)
            return value, max(state, doubt)
        a, state = self.use(at.operands[0], at.source)
        if at.opcode == "freeze":
            self.machine.has_chosen |= state != DEFINED
            return self.machine.any_value(at.bits) if state == POISON else a, DEFINED
        if len(at.operands) == 1:
            result = unary(at, a)
        else:
            b, second = self.use(at.operands[1], at.source)
            if at.opcode[1:] in ("div", "rem") and (
                    second or not b or state and signed(b, at.bits) == -1):
                raise Ended("traps")
            result, state = binary(at, a, b), max(state, second)
        return (0, POISON) if result is None else (result % (1 << at.bits), state)

    def enter(self, phis: list[Phi], first: bool) -> None:
        self.values |= {phi.name: self.copy(phi.first if first else phi.second, phi.bits)
                        for phi in phis}

    def run(self, statements: list[Statement]) -> None:
        self.machine.fuel -= len(statements)
        if self.machine.fuel < 0:
            raise Ended("goes on")
        for at in statements:
            if isinstance(at, Instruction):
                self.values[at.name] = self.evaluate(at)
            elif isinstance(at, Test):
                self.test(at)
            elif isinstance(at, Probe):
                self.probe(at)
            elif isinstance(at, Branch):
                taken = self.decide(at.condition)
                self.run(at.taken if taken else at.other)
                self.enter(at.phis, taken)
            elif isinstance(at, Loop):
                self.loop(at)
            else:
                self.call(at)

    def call(self, at: Call) -> None:
        callee = at.callee or self.function
        arguments = [self.copy(argument, parameter[1])
                     for argument, parameter in zip(at.arguments, callee.parameters)]
        self.values[at.name] = self.machine.call(callee, arguments)

    def loop(self, at: Loop) -> None:
        self.enter(at.phis, True)
        self.run(at.head)
        while self.decide(at.condition):
            self.run(at.body)
            self.enter(at.phis, False)
            self.run(at.head)

    def test(self, at: Test) -> None:
        if self.decide(at.condition):
            return
        if at.kind == "guard":
            raise Returned
        raise Ended("traps" if at.kind == "assume" else f"fails {at.line}")

    def probe(self, at: Probe) -> None:
        if at.statements:
            self.run(at.statements)
            return
        # Only defined values count, so a claim about a frozen condition is false through poison.
        (a, first), (b, second) = (self.copy(side, at.word.bits) for side in (at.left, at.right))
        a, b = at.word.wrap(a), at.word.wrap(b)
        if not first and not second:
            seen = self.machine.seen.setdefault(id(at), Observation(a, a))
            seen.orders[LESS if a < b else EQUAL if a == b else GREATER] += 1
            seen.low, seen.high = min(seen.low, a), max(seen.high, a)
