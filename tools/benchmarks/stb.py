"""What the plugin costs, and removes, on the stb libraries."""

import re
import sys
from collections import Counter
from pathlib import Path

from benchmarks.compiling import INPUTS, least_cpu, must_run, with_plugin, write_source
from benchmarks.measure import Bench, Command, print_table

LIBRARIES = ["stb_image", "stb_truetype", "stb_image_resize", "stb_image_write"]
CHECKED = ["-O2", "-fsanitize=array-bounds"]
FONT = Path("/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf")
FAILURE = re.compile(r"call .*@(?:__assert_fail|__ubsan_handle_out_of_bounds)\((ptr [^,]*)")
REASONS = {
    "on floats": "It depends on floats",
    "tried only": "It was not promising, and so not tried",
    "budget": "The default budget ran out",
    "no other condition": "It depends on a value in memory, or on a call",
    "not modelled": "It depends on a value in memory, or on a call",
    "may wrap": "An operation may wrap",
    "fails for some": "The function alone does not rule the failure out",
}


def source_of(bench: Bench, library: str) -> Path:
    text = f"#define {library.upper()}_IMPLEMENTATION\n#include <stb/{library}.h>\n"
    return write_source(bench, f"{library}.c", text)


def cost_row(bench: Bench, name: str, arguments: Command, repeat: int) -> list[object]:
    command = [bench.llvm("clang"), *arguments, "-c", "-o", bench.scratch / "out.o"]
    plain, folded = least_cpu([command, [*command, *with_plugin(bench)]], repeat)
    return [
        name,
        f"{plain.cpu_seconds:.3f}",
        f"{folded.cpu_seconds / plain.cpu_seconds:.2f}",
        f"{plain.megabytes:.0f}",
        f"{folded.megabytes / plain.megabytes:.2f}",
    ]


def count_checks(bench: Bench, source: Path, flags: list[str]) -> tuple[int, list[str]]:
    """The checks left in the optimised code, each once however often it was copied, and why."""
    run = must_run([bench.llvm("clang"), *CHECKED, *flags, "-S", "-emit-llvm", source, "-o", "-"])
    reasons = re.findall(r"remark: kept [^:]*: (.*) \[", run.errors)
    return len(set(FAILURE.findall(run.output))), reasons


def kind_of(reason: str) -> str:
    """The reason without the names and expressions of one program."""
    return next((kind for words, kind in REASONS.items() if words in reason), reason)


def exercise(bench: Bench, flags: list[str]) -> tuple[str, int]:
    """The hashes of what the libraries produce, and the number of facts that they test."""
    program = bench.scratch / "exercise"
    sources = [source_of(bench, library) for library in LIBRARIES] + [INPUTS / "stb_exercise.c"]
    must_run([bench.llvm("clang"), "-O2", *flags, *sources, "-lm", "-o", program])
    facts = len(re.findall(rb"polyinv: [^\0]* failed: ", program.read_bytes()))
    return must_run([program, FONT] if FONT.exists() else [program]).output, facts


def run(bench: Bench) -> None:
    print("### Compile time on the stb libraries\n")
    if not Path("/usr/include/stb").is_dir():
        print("Left out: libstb-dev is not installed.\n")
        return
    rows = []
    reasons: Counter[str] = Counter()
    for library in filter(bench.selects, LIBRARIES):
        source = source_of(bench, library)
        before, _ = count_checks(bench, source, [])
        after, kept = count_checks(bench, source, with_plugin(bench) + ["-Rpass-missed=polyinv"])
        reasons.update(map(kind_of, kept))
        row = cost_row(bench, library, [*CHECKED, source], bench.repeat)
        rows.append([*row, before, after, f"{1 - after / before:.0%}"])
    goalless: Command = ["-O2", "-DNDEBUG", source_of(bench, "stb_image_write")]
    rows.append([*cost_row(bench, "stb_image_write, no goal", goalless, bench.repeat), 0, 0, "-"])
    small: Command = ["-O2", INPUTS / "sum.c"]
    rows.append([*cost_row(bench, "20 lines, no goal", small, 20 * bench.repeat), 0, 0, "-"])
    header = ["CPU, s", "with polyinv, ×", "Memory, MB", "with polyinv, ×"]
    print_table(["File", *header, "Checks after -O2", "with polyinv", "Removed"], rows)
    print_table(["Why a check stays", "Remarks"], reasons.most_common(8))


def run_checked(bench: Bench) -> None:
    print("### The stb libraries with every fact tested\n")
    expected, _ = exercise(bench, [])
    rows = []
    for options in ("fold=yes", "emit=assume", "emit=check"):
        output, facts = exercise(bench, with_plugin(bench, options))
        if output != expected:
            sys.exit(f"the stb libraries give other results with {options}")
        rows.append([options, facts, 0, len(output.splitlines())])
    print_table(["Options", "Facts tested", "Failed", "Results that match"], rows)
