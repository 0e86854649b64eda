"""How the plugin's time and memory grow with the size of its input."""

from collections.abc import Callable

from benchmarks.compiling import least_cpu, must_run, write_source
from benchmarks.measure import Bench, print_table

SIZES = (10, 100, 1000)
ADDRESS_SPACE = 2 << 30
PIPELINES = {
    "as in clang": "function(polyinv-inlined)",
    "polyinv<fold=yes>": "polyinv<fold=yes>",
}
HEADER = "#include <assert.h>\nint choice(void);\n"


def function(name: str, body: str) -> str:
    return f"long {name}(const int *a, long n, long m) {{\nlong sum = 0;\n{body}return sum;\n}}\n"


def loop(number: int, before: str = "") -> str:
    """A loop with a check that needs an invariant. No two numbers give the same problem."""
    return (
        f"for (long i = 0, at = {number}; i < n && m > 0; i++, at += m) {{\n{before}"
        f"assert(at < n * m + {number});\nsum += a[at];\n}}\n"
    )


def branch(number: int) -> str:
    return f"if (choice()) at -= {number + 1};\n"


SHAPES: dict[str, Callable[[int], str]] = {
    "functions": lambda size: "".join(function(f"f{i}", loop(i)) for i in range(size)),
    "loops": lambda size: function("f", "".join(map(loop, range(size)))),
    "branches": lambda size: function("f", loop(0, "".join(map(branch, range(size))))),
}


def measure(bench: Bench, text: str, pipeline: str) -> tuple[float, float, str]:
    """The seconds, the megabytes, and the checks removed, in a limited address space."""
    source, ir = write_source(bench, "scaled.c", HEADER + text), bench.scratch / "scaled.bc"
    front_end = ["-O2", "-Xclang", "-disable-llvm-passes", "-c", "-emit-llvm"]
    must_run([bench.llvm("clang"), *front_end, source, "-o", ir])
    must_run([bench.llvm("opt"), "-passes=sroa", ir, "-o", ir])  # apart, as it is quadratic here
    command = ["prlimit", f"--as={ADDRESS_SPACE}", str(bench.llvm("opt")), str(ir)]
    command += [f"-load-pass-plugin={bench.plugin}", f"-passes={pipeline}", "-disable-output"]
    (run,) = least_cpu([command + ["-pass-remarks=polyinv"]], bench.repeat)
    removed = f"{run.errors.count('removed assertion')} of {text.count('assert(')}"
    return run.cpu_seconds, run.megabytes, removed


def run(bench: Bench) -> None:
    print("### Scaling\n")
    rows = []
    for shape in filter(bench.selects, SHAPES):
        for mode, pipeline in PIPELINES.items():
            last: list[float] = []
            for size in SIZES:
                seconds, megabytes, removed = measure(bench, SHAPES[shape](size), pipeline)
                growth = [f"{now / then:.1f}" for now, then in zip((seconds, megabytes), last)]
                figures = [f"{seconds:.2f}", f"{megabytes:.0f}", *(growth or ["-", "-"]), removed]
                rows.append([shape, mode, size, *figures])
                last = [seconds, megabytes]
    header = ["CPU, s", "Memory, MB", "Time, ×", "Memory, ×", "Checks removed"]
    print_table(["More", "Pass", "Size", *header], rows)
