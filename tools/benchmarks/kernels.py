"""The speed of five kernels in three languages: checked, checked with polyinv, and unchecked."""

import ctypes
import shutil
import sys
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.compiling import INPUTS, must_run, with_plugin
from benchmarks.measure import Bench, print_table, run_once

# The sides are such that the data fits in the second-level cache.
KERNELS: dict[str, tuple[int, ...]] = {
    "row_major": (200, 250),
    "volume": (10, 20, 200),
    "convolution": (40, 60, 16),
    "matrix_product": (32, 32, 200),
    "packed_triangle": (300,),
}
CELLS = 50000
ROUNDS = 300
CHECKED, FOLDED, UNCHECKED = "checked", "with polyinv", "unchecked"
VARIANTS = (CHECKED, FOLDED, UNCHECKED)

# Where a loop falls among cache lines can change its speed by more than a check does.
SHARED = ["-O2", "-shared", "-fPIC", "-falign-loops=64"]


def build_c(bench: Bench, variant: str, library: Path) -> None:
    flags = ["-DNDEBUG"] if variant == UNCHECKED else []
    flags += with_plugin(bench) if variant == FOLDED else []
    must_run([bench.llvm("clang"), *SHARED, *flags, INPUTS / "kernels.c", "-o", library])


def build_cpp(bench: Bench, variant: str, library: Path) -> None:
    flags = ["-std=c++20"] + ([] if variant == UNCHECKED else ["-D_GLIBCXX_ASSERTIONS"])
    flags += with_plugin(bench) if variant == FOLDED else []
    must_run([bench.llvm("clang++"), *SHARED, *flags, INPUTS / "kernels.cpp", "-o", library])


def rust_ir(bench: Bench, variant: str) -> Path:
    ir = bench.scratch / "kernels.ll"
    flags = ["-Copt-level=3", "-Ccodegen-units=1", "-Cno-prepopulate-passes", "--emit=llvm-ir"]
    flags += ["--cfg=unchecked"] if variant == UNCHECKED else []
    must_run(["rustc", *flags, INPUTS / "kernels.rs", "-o", ir])
    return ir


def build_rust(bench: Bench, variant: str, library: Path) -> None:
    optimised, code = library.with_suffix(".bc"), library.with_suffix(".o")
    plugin = [f"-load-pass-plugin={bench.plugin}"] if variant == FOLDED else []
    must_run([bench.llvm("opt"), *plugin, "-O3", rust_ir(bench, variant), "-o", optimised])
    flags = ["-O3", "-relocation-model=pic", "-filetype=obj", "-align-all-nofallthru-blocks=6"]
    must_run([bench.llvm("llc"), *flags, optimised, "-o", code])
    folder = Path(must_run(["rustc", "--print=target-libdir"]).output.strip())
    runtime = [*folder.glob("libstd-*.so"), f"-Wl,-rpath,{folder}"]
    must_run([bench.llvm("clang"), "-shared", code, *map(str, runtime), "-o", library])


def reads_rust(bench: Bench) -> bool:
    if not shutil.which("rustc"):
        return False
    return run_once([bench.llvm("opt"), "-disable-output", rust_ir(bench, CHECKED)]).status == 0


def time_kernel(libraries: list[ctypes.CDLL], name: str, rounds: int) -> list[float]:
    """The fastest call in each library, in microseconds. All must give the same output."""
    cells = ctypes.c_uint32 * CELLS
    source, target = cells(*(i * 2654435761 % 1000 for i in range(CELLS))), cells()
    size = ctypes.c_size_t(CELLS)
    arguments = [target, size, source, size, *map(ctypes.c_size_t, KERNELS[name])]
    kernels = [library[name] for library in libraries]
    outputs = set()
    for kernel in kernels:
        ctypes.memset(target, 0, ctypes.sizeof(target))
        outputs.add((kernel(*arguments), bytes(target)))
    if len(outputs) != 1 or outputs.pop()[0] != 1:
        sys.exit(f"the builds of {name} differ in their results, or refuse the buffers")
    best = [float("inf")] * len(kernels)
    for _ in range(rounds):
        for i, kernel in enumerate(kernels):
            start = time.perf_counter()
            kernel(*arguments)
            best[i] = min(best[i], (time.perf_counter() - start) * 1e6)
    return best


def run(bench: Bench) -> None:
    print("### Checks that cost nothing\n")
    languages: dict[str, Callable[[Bench, str, Path], None]] = {
        "C, assert": build_c,
        "C++, std::span": build_cpp,
    }
    if reads_rust(bench):
        languages["Rust"] = build_rust
    else:
        print("Rust is left out: there is no rustc whose IR this LLVM reads.\n")
    rows = []
    for language, build in languages.items():
        paths = [bench.scratch / f"{build.__name__}{i}.so" for i in range(len(VARIANTS))]
        for variant, path in zip(VARIANTS, paths):
            build(bench, variant, path)
        libraries = [ctypes.CDLL(str(path)) for path in paths]
        for name in filter(bench.selects, KERNELS):
            times = time_kernel(libraries, name, ROUNDS * bench.repeat)
            ratios = [f"{spent / times[-1]:.2f}" for spent in times[:-1]]
            rows.append([language, name, *(f"{spent:.1f}" for spent in times), *ratios])
    header = [f"{variant}, µs" for variant in VARIANTS]
    header += [f"{variant} / unchecked" for variant in VARIANTS[:-1]]
    print_table(["Language", "Kernel", *header], rows)
