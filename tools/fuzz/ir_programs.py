"""Small programs in LLVM IR, with what C cannot say: poison that is never used, freeze, undef."""

from pathlib import Path
from random import Random

from .claims import choose_claim
from .harness import Batch, Harness, Run
from .ir_semantics import Machine
from .ir_syntax import (BINARY_INTRINSICS, Branch, Call, Function, Instruction, Loop, Phi, Probe,
                        Statement, Test, module_text)
from .toolchain import must_run
from .words import Word, draw_arguments, draw_range, integer_pool, landmark

WIDTHS = [8, 8, 8, 32, 32, 64, 16, 5]
WRAP_FLAGS: list[list[str]] = [[], ["nsw"], ["nsw"], ["nuw"], ["nuw", "nsw"]]
PREDICATES = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
OPCODES = {"add": 10, "sub": 5, "mul": 4, "shl": 2, "divide": 3, "shift": 2, "bits": 3, "cast": 4,
           "select": 4, "freeze": 4, "reload": 1, "intrinsic": 3, "overflow": 1}
LINES_FOR_EACH_PROGRAM = 100
INPUTS = 56

Scope = list[tuple[str, int]]


class IrProgram:
    """The program with this number. Its goals carry line numbers from `first_line` on."""

    def __init__(self, number: int, first_line: int, has_samesign: bool) -> None:
        self.name = f"ir{number}"
        self.random = random = Random(self.name)
        self.has_samesign = has_samesign
        self.home = random.choice(WIDTHS)
        self.names = 0
        self.marks: list[int] = []
        self.probes: list[Probe] = []
        self.functions: list[Function] = []
        if random.random() < 0.3:
            self.functions.append(self.helper())
        self.entry, ranges = self.main_function()
        self.functions.append(self.entry)
        pools = [integer_pool(random, *each, self.marks) for each in ranges]
        self.inputs = draw_arguments(random, pools + [[0], [0]], INPUTS)
        self.machine = Machine(random)
        self.settle(first_line)

    def new_name(self) -> str:
        self.names += 1
        return f"%v{self.names}"

    def pick(self, scope: Scope) -> tuple[str, int]:
        words = [each for each in scope if each[1] > 1]
        return self.random.choice(words + words[-3:] * 2)

    def operand(self, scope: Scope, bits: int, constants: float = 0.4) -> str:
        random = self.random
        names = [name for name, width in scope if width == bits]
        if random.random() < 0.025:
            return random.choice(["undef", "undef", "poison"])
        if names and random.random() > constants:
            return random.choice(names + names[-2:])
        value = random.choice([0, 1, 1, 1, 2, 3, 7, -1, landmark(random, bits)])
        self.marks.append(Word(bits, True).wrap(value))
        return str(self.marks[-1])

    def add(self, out: list[Statement], scope: Scope, opcode: str, bits: int, source: int,
            operands: list[str], flags: list[str] | None = None, detail: str = "") -> str:
        name = self.new_name()
        out.append(Instruction(name, opcode, bits, source, operands, flags or [], detail))
        scope.append((name, bits))
        return name

    def sometimes(self, flag: str) -> list[str]:
        return [flag] if self.random.random() < 0.35 else []

    def compare(self, out: list[Statement], scope: Scope, word: Word, relation: str,
                operands: list[str]) -> str:
        sign = "" if relation in ("==", "!=") else "s" if word.signed else "u"
        flags = ["samesign"] if self.random.random() < 0.08 and self.has_samesign else []
        return self.add(out, scope, "icmp", 1, word.bits, operands, flags,
                        sign + PREDICATES[relation])

    def condition(self, out: list[Statement], scope: Scope) -> str:
        random = self.random
        left, bits = self.pick(scope)
        word, operands = Word(bits, random.random() < 0.6), [left, self.operand(scope, bits)]
        if random.random() < 0.1:
            opcode = f"{random.choice('su')}{random.choice(['add', 'sub', 'mul'])}.with.overflow"
            return self.add(out, scope, opcode, 1, bits, operands, detail="1")
        test = self.compare(out, scope, word, random.choice(list(PREDICATES)), operands)
        form = random.choices(["plain", "freeze", "select", "logic"], [10, 2, 2, 1])[0]
        if form == "freeze":
            return self.add(out, scope, "freeze", 1, 1, [test])
        if form == "plain":
            return test
        other = self.condition(out, scope)
        if form == "select":
            arms = random.choice([[other, "0"], ["1", other]])
            return self.add(out, scope, "select", 1, 1, [test, *arms])
        return self.add(out, scope, random.choice(["and", "or", "xor"]), 1, 1, [test, other])

    def instruction(self, out: list[Statement], scope: Scope) -> None:
        random = self.random
        left, bits = self.pick(scope)
        opcode = random.choices(list(OPCODES), list(OPCODES.values()))[0]
        operands, result = [left, self.operand(scope, bits)], bits
        flags: list[str] = []
        if opcode in ("shl", "shift") and random.random() < 0.8:
            operands[1] = str(random.choice([1, 1, 2, 3, bits - 1]))
        if opcode in ("add", "sub", "mul", "shl"):
            flags = random.choice(WRAP_FLAGS)
        elif opcode in ("divide", "shift"):
            opcode = random.choice(["lshr", "ashr"] if opcode == "shift"
                                   else ["sdiv", "udiv", "srem", "urem"])
            flags = [] if opcode.endswith("rem") else self.sometimes("exact")
        elif opcode == "bits":
            opcode = random.choice(["and", "or", "xor"])
            flags = self.sometimes("disjoint") if opcode == "or" else []
        elif opcode == "cast":
            result = random.choice([each for each in WIDTHS + [self.home] * 9 if each != bits])
            opcode = "trunc" if result < bits else random.choice(["zext", "sext"])
            operands = [left]
            if opcode != "sext":
                flags = self.sometimes("nneg") if opcode == "zext" else random.choice(WRAP_FLAGS)
        elif opcode == "select":
            operands.insert(0, self.condition(out, scope))
        elif opcode == "overflow":
            opcode = f"{random.choice('su')}{random.choice(['add', 'sub', 'mul'])}.with.overflow"
        elif opcode == "intrinsic":
            opcode = random.choice([*BINARY_INTRINSICS, "abs", "abs"])
            flags = self.sometimes("poison") if opcode == "abs" else []
        if opcode in ("freeze", "reload", "abs"):
            operands = [left]
        self.add(out, scope, opcode, result, bits, operands, flags,
                 "0" if opcode.endswith("overflow") else "")

    def probe(self, out: list[Statement], scope: Scope) -> None:
        left, bits = self.pick(scope)
        right = self.operand([each for each in scope if each[0] != left], bits, 0.2)
        if self.random.random() < 0.15:
            left = self.add(out, scope, "freeze", bits, bits, [left])
        word = Word(bits, self.random.random() < 0.6)
        self.probes.append(Probe(word, left, right, self.random.random() < 0.2))
        out.append(self.probes[-1])

    def branch(self, out: list[Statement], scope: Scope, depth: int) -> None:
        condition = self.condition(out, scope)
        scopes = [scope.copy(), scope.copy()]
        taken, other = (self.statements(each, self.random.randint(0, 2), depth) for each in scopes)
        first, bits = self.pick(scopes[0])
        phi = Phi(self.new_name(), bits, first, self.operand(scopes[1], bits, 0.25))
        out.append(Branch(condition, taken, other, [phi]))
        scope.append((phi.name, bits))

    def loop(self, out: list[Statement], scope: Scope, depth: int) -> None:
        """A counter and one or two sums, which may turn to poison without harm."""
        random = self.random
        limit, bits = random.choice(scope[:2])
        phis = [Phi(self.new_name(), bits, "0" if i == 0 else self.operand(scope, bits, 0.7), "")
                for i in range(random.randint(2, 3))]
        scope += [(phi.name, bits) for phi in phis]
        is_rotated = random.random() < 0.4
        inner = scope if is_rotated else scope.copy()
        body = self.statements(inner, random.randint(0, 2), depth)
        for phi in phis:
            step = "1" if phi is phis[0] else random.choice(
                [phis[0].name, "2", "50", self.operand(inner, bits)])
            phi.second = self.add(body, inner, "add", bits, bits, [phi.name, step],
                                  random.choice(WRAP_FLAGS))
            if random.random() < 0.1:
                phi.second = self.add(body, inner, "freeze", bits, bits, [phi.second])
        head = body if is_rotated else []
        counter = phis[0].second if is_rotated else phis[0].name
        condition = self.compare(head, scope, Word(bits, random.random() < 0.6),
                                 random.choice(["<", "<", "<=", "!="]), [counter, limit])
        out.append(Loop(phis, head, condition, [] if is_rotated else body))

    def call(self, out: list[Statement], scope: Scope, callee: Function) -> None:
        arguments = [self.operand(scope, bits, 0.15) for _, bits, _ in callee.parameters]
        name = self.new_name()
        out.append(Call(name, callee, arguments))
        scope.append((name, callee.bits))

    def statements(self, scope: Scope, count: int, depth: int) -> list[Statement]:
        out: list[Statement] = []
        weights = {"instruction": 10, "probe": 2 * (len(self.probes) < 3), "guard": 1,
                   "assume": 0.4, "branch": 2 * (depth < 2), "loop": 3 * (depth < 1),
                   "call": 5 * len(self.functions)}
        for kind in self.random.choices(list(weights), list(weights.values()), k=count):
            if kind in ("guard", "assume"):
                out.append(Test(kind, self.condition(out, scope)))
            elif kind in ("branch", "loop"):
                (self.branch if kind == "branch" else self.loop)(out, scope, depth + 1)
            elif kind == "call":
                self.call(out, scope, self.functions[0])
            else:
                (self.probe if kind == "probe" else self.instruction)(out, scope)
        return out

    def helper(self) -> Function:
        random, bits = self.random, self.home
        scope = [("%n", bits), ("%m", bits)]
        parameters = [(name, bits, random.random() < 0.4) for name, _ in scope]
        body: list[Statement] = []
        if random.random() < 0.5:
            is_positive = self.compare(body, scope, Word(bits, True), ">", ["%n", "0"])
            body.append(Test("guard", is_positive))
            less = self.add(body, scope, "sub", bits, bits, ["%n", "1"], random.choice(WRAP_FLAGS))
            body.append(Call("%inner", None, [less, self.operand(scope, bits)]))
            self.add(body, scope, "add", bits, bits, ["%inner", self.operand(scope, bits)],
                     random.choice(WRAP_FLAGS))
        body += self.statements(scope, random.randint(0, 2), 0)
        result = [name for name, width in scope if width == bits][-1]
        return Function(f"helper_{self.name}", random.choice(["internal", "dso_local"]), parameters,
                        body, bits, result)

    def main_function(self) -> tuple[Function, list[tuple[Word, int, int]]]:
        random = self.random
        scope = [("%a", self.home), ("%b", self.home), ("%c", random.choice(WIDTHS))]
        parameters = [(name, bits, random.random() < 0.7) for name, bits in scope]
        body: list[Statement] = []
        ranges = []
        for name, bits in scope.copy():
            word = Word(bits, random.random() < 0.6)
            low, high = draw_range(random, word) if random.random() < 0.6 else (word.low, word.high)
            for relation, end, limit in ((">=", low, word.low), ("<=", high, word.high)):
                if end != limit:
                    operands = [name, str(Word(bits, True).wrap(end))]
                    body.append(Test("guard", self.compare(body, [], word, relation, operands)))
            ranges.append((word, low, high))
        body += self.statements(scope, random.randint(2, 5), 0)
        for _ in range(2):
            self.probe(body, scope)
        result, bits = self.pick(scope)
        return Function(self.name, "dso_local", parameters, body, bits, result), ranges

    def settle(self, first_line: int) -> None:
        for arguments in self.inputs:
            self.machine.outcome(self.entry, list(arguments))
        for line, probe in enumerate(self.probes, first_line):
            if id(probe) not in self.machine.seen:
                continue
            claim = choose_claim(self.random, self.machine.seen[id(probe)])
            bits, out = probe.word.bits, probe.statements
            right = probe.right if claim.bound is None else Word(bits, True).wrap(int(claim.bound))
            condition = self.compare(out, [], probe.word, claim.relation, [probe.left, str(right)])
            if probe.frozen:
                condition = self.add(out, [], "freeze", 1, 1, [condition])
            out.append(Test("goal", condition, line))


def make_ir_batch(harness: Harness, folder: Path, numbers: range) -> Batch:
    batch = Batch(folder, ["programs.ll"], [])
    has_samesign = int(harness.tools.setting("LLVM_VERSION")) >= 20
    functions = []
    for place, number in enumerate(numbers, 1):
        first = place * LINES_FOR_EACH_PROGRAM
        program = IrProgram(number, first, has_samesign)
        batch.lines[program.name] = range(first, first + LINES_FOR_EACH_PROGRAM)
        functions += program.functions
        for arguments in program.inputs:
            outcome = program.machine.outcome(program.entry, list(arguments))
            if outcome.startswith("fails"):
                batch.failures.setdefault(int(outcome.split()[1]), f"with {arguments[:3]}")
            if outcome != "goes on" and not program.machine.has_chosen:
                batch.outcomes[Run(program.name, program.entry.bits, arguments)] = outcome
    triple = must_run([harness.tools.clang, "-dumpmachine"], folder).strip()
    (folder / "programs.ll").write_text(module_text(functions, triple))
    return batch
