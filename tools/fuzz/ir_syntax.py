"""A structured subset of LLVM IR, and its text. An operand is a name, a number, undef or poison."""

from dataclasses import dataclass, field

from .words import Word

CASTS = ("zext", "sext", "trunc")
BINARY_INTRINSICS = ("smin", "smax", "umin", "umax", "uadd.sat", "usub.sat", "sadd.sat", "ssub.sat")


@dataclass
class Instruction:
    """`bits` is the width of the result, and `source` that of the last operand."""
    name: str
    opcode: str
    bits: int
    source: int
    operands: list[str]
    flags: list[str] = field(default_factory=list)
    detail: str = ""  # a predicate, or what is taken from an operation with overflow


@dataclass
class Phi:
    name: str
    bits: int
    first: str
    second: str


@dataclass
class Branch:
    condition: str
    taken: "list[Statement]"
    other: "list[Statement]"
    phis: list[Phi]


@dataclass
class Loop:
    """The phis, then the head, then the body and again while the condition holds."""
    phis: list[Phi]
    head: "list[Statement]"
    condition: str
    body: "list[Statement]"


@dataclass
class Test:
    """If the condition is false, a "guard" returns, an "assume" is broken, and a "goal" fails."""
    kind: str
    condition: str
    line: int = 0


@dataclass
class Probe:
    """The place of a goal, which `statements` fills once its claim is chosen."""
    word: Word
    left: str
    right: str
    frozen: bool
    statements: "list[Statement]" = field(default_factory=list)


@dataclass
class Function:
    name: str
    linkage: str
    parameters: list[tuple[str, int, bool]]  # name, bits, noundef
    body: "list[Statement]"
    bits: int
    result: str


@dataclass
class Call:
    """Without a callee, the function that holds the call calls itself."""
    name: str
    callee: Function | None
    arguments: list[str]


Statement = Instruction | Branch | Loop | Test | Probe | Call


def instruction_text(at: Instruction) -> list[str]:
    kind, flags = f"i{at.source}", "".join(f" {flag}" for flag in at.flags)
    typed = ", ".join(f"{kind} {operand}" for operand in at.operands)
    if at.opcode in CASTS:
        return [f"{at.name} = {at.opcode}{flags} {typed} to i{at.bits}"]
    if at.opcode == "select":
        return [f"{at.name} = select i1 {typed.partition(' ')[2]}"]
    if at.opcode == "reload":
        return [f"store {typed}, ptr @cell", f"{at.name} = load {kind}, ptr @cell"]
    if at.opcode == "abs":
        return [f"{at.name} = call {kind} @llvm.abs.{kind}({typed}, i1 {int(bool(at.flags))})"]
    if at.opcode in BINARY_INTRINSICS:
        return [f"{at.name} = call {kind} @llvm.{at.opcode}.{kind}({typed})"]
    if at.opcode.endswith("overflow"):
        return [f"{at.name}.pair = call {{{kind}, i1}} @llvm.{at.opcode}.{kind}({typed})",
                f"{at.name} = extractvalue {{{kind}, i1}} {at.name}.pair, {at.detail}"]
    head = f"{at.opcode}{flags} {at.detail}".strip()
    return [f"{at.name} = {head} {kind} {', '.join(at.operands)}"]


class Writer:
    """Writes one function."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.labels = 0
        self.block = "entry"
        parameters = ", ".join(f"i{bits}{' noundef' * noundef} {name}"
                               for name, bits, noundef in function.parameters)
        head = f"define {function.linkage} i{function.bits} @{function.name}({parameters})"
        self.lines = [head + " {", "entry:"]
        self.write(function.body)
        self.add(f"ret i{function.bits} {function.result}")
        self.lines.append("}")

    def add(self, *lines: str) -> None:
        self.lines += [f"  {line}" for line in lines]

    def new_labels(self, *names: str) -> list[str]:
        self.labels += 1
        return [f"{name}{self.labels}" for name in names]

    def write_block(self, label: str, statements: list[Statement], ending: str = "") -> str:
        """Returns the label of the block in which the statements end."""
        self.lines.append(f"{label}:")
        self.block = label
        self.write(statements)
        if ending:
            self.add(ending)
        return self.block

    def write(self, statements: list[Statement]) -> None:
        for at in statements:
            if isinstance(at, Instruction):
                self.add(*instruction_text(at))
            elif isinstance(at, Branch):
                self.write_branch(at)
            elif isinstance(at, Loop):
                self.write_loop(at)
            elif isinstance(at, Test):
                self.write_test(at)
            elif isinstance(at, Probe):
                self.write(at.statements)
            else:
                callee = at.callee or self.function
                arguments = ", ".join(f"i{parameter[1]} {argument}" for parameter, argument
                                      in zip(callee.parameters, at.arguments))
                self.add(f"{at.name} = call i{callee.bits} @{callee.name}({arguments})")

    def write_branch(self, at: Branch) -> None:
        taken, other, join = self.new_labels("then", "else", "join")
        self.add(f"br i1 {at.condition}, label %{taken}, label %{other}")
        first = self.write_block(taken, at.taken, f"br label %{join}")
        second = self.write_block(other, at.other, f"br label %{join}")
        self.write_block(join, [])
        self.lines += phi_lines(at.phis, first, second)

    def write_loop(self, at: Loop) -> None:
        head, body, end = self.new_labels("head", "body", "end")
        before = self.block
        self.add(f"br label %{head}")
        place = len(self.lines) + 1
        test = f"br i1 {at.condition}, label %{body if at.body else head}, label %{end}"
        latch = self.write_block(head, at.head, test)
        if at.body:
            latch = self.write_block(body, at.body, f"br label %{head}")
        self.lines[place:place] = phi_lines(at.phis, before, latch)
        self.write_block(end, [])

    def write_test(self, at: Test) -> None:
        if at.kind == "assume":
            self.add(f"call void @llvm.assume(i1 {at.condition})")
            return
        good, bad = self.new_labels("good", "bad")
        self.add(f"br i1 {at.condition}, label %{good}, label %{bad}")
        self.write_block(bad, [])
        if at.kind == "guard":
            self.add(f"ret i{self.function.bits} 0")
        else:
            self.add(f"call void @__assert_fail(ptr @file, ptr @file, i32 {at.line}, ptr @file)",
                     "unreachable")
        self.write_block(good, [])


def phi_lines(phis: list[Phi], first: str, second: str) -> list[str]:
    return [f"  {phi.name} = phi i{phi.bits} [{phi.first}, %{first}], [{phi.second}, %{second}]"
            for phi in phis]


def module_text(functions: list[Function], triple: str) -> str:
    """LLVM declares intrinsics by itself."""
    lines = [f'target triple = "{triple}"', '@file = private constant [12 x i8] c"programs.ll\\00"',
             "@cell = internal global i128 0",
             "declare void @__assert_fail(ptr, ptr, i32, ptr) noreturn"]
    for function in functions:
        lines += ["", *Writer(function).lines]
    return "\n".join(lines) + "\n"
