"""Runs libFuzzer, under AddressSanitizer, on the project's own parsers."""

import re
from pathlib import Path
from typing import Callable

from .findings import Tally
from .toolchain import ROOT, Toolchain, must_run, run

SUITE = ROOT / "lit-tests/suite"
LONGEST_INPUT = 5000
SANITIZERS = ("-O1 -g1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all "
              "-D__SANITIZE_ADDRESS__")


def option_seeds(tools: Toolchain, folder: Path) -> list[str]:
    return ["emit=assume;degree=3;fold=yes", "engine=qclp, conjuncts=auto, upsilon=2",
            "float=real;overflow=undefined;infer=no", "budget=1000;bounded=1.5e3",
            "certificate=stengle;emit=check"]


def certificate_seeds(tools: Toolchain, folder: Path) -> list[str]:
    texts = []
    for program in sorted(ROOT.glob("docs/examples/**/*.poly")) + sorted(SUITE.glob("checks/*.c")):
        saved = folder / f"{program.stem}.json"
        run([tools.polyinv, f"--write-certificate={saved}", "--infer=no", "--budget=30000",
             "--witnesses=0", program], folder)
        if saved.exists():
            texts.append(saved.read_text())
    return [text for text in texts if len(text) <= LONGEST_INPUT]


def language_seeds(tools: Toolchain, folder: Path) -> list[str]:
    return [program.read_text() for program in sorted(ROOT.glob("[dl]*/**/*.poly"))]


def annotation_seeds(tools: Toolchain, folder: Path) -> list[str]:
    return ["2*ret <= n^2 + n", "ret >= 0 && ret < old(n) + 1", "(ret - m)*(n + 1) == -3*m^3",
            "0.5*x <= ret/4", "ret != n", "degree=4;budget=100"]


SEEDS: dict[str, Callable[[Toolchain, Path], list[str]]] = {
    "options": option_seeds,
    "certificate": certificate_seeds,
    "language": language_seeds,
    "annotation": annotation_seeds,
}


def build_target(tools: Toolchain, name: str) -> Path:
    build = tools.build / "libfuzzer"
    tools.configure_like(ROOT, build, "-DPOLYINV_LIBFUZZER=ON", "-DCMAKE_BUILD_TYPE=None",
                         f"-DCMAKE_C_COMPILER={tools.clang}", f"-DCMAKE_C_FLAGS={SANITIZERS}",
                         f"-DCMAKE_CXX_COMPILER={tools.clang}++",
                         "-DCMAKE_EXE_LINKER_FLAGS=-fsanitize=address,undefined")
    must_run(["cmake", "--build", build, "-j1", "--target", f"fuzz-{name}"], ROOT)
    return build / f"bin/fuzz-{name}"


def fuzz_parser(tools: Toolchain, name: str, seconds: int, seed: int, tally: Tally) -> None:
    """The corpus stays in the work folder, so that a later run goes on from it."""
    target = build_target(tools, name)
    folder = tally.work / name
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, text in enumerate(SEEDS[name](tools, folder)):
        (corpus / f"seed-{number}").write_text(text)
    command: list[str | Path] = [target, f"-max_total_time={seconds}", f"-seed={seed}",
                                 f"-max_len={LONGEST_INPUT}", "-timeout=120",
                                 "-close_fd_mask=3", "-print_final_stats=1", corpus]
    result = run(command, folder, seconds=seconds + 600)
    (folder / "log").write_text(result.errors)
    executed = re.search(r"number_of_executed_units: (\d+)", result.errors)
    tally.counts[f"{name} inputs"] += int(executed.group(1)) if executed else 0
    if result.status:
        summary = re.search(r"^SUMMARY: (.*)", result.errors, re.M)
        tally.report("crash", folder / "log", summary.group(1) if summary else result.describe())
