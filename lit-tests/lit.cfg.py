"""The configuration of every test. Run them with build/lit, which knows where the build is."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import lit.formats

config: Any = globals()["config"]
source = Path(config.source_root)
build = Path(config.build_root)
llvm = Path(config.llvm_tools)
sys.path += [str(source / "lit-tests/support"), str(source / "tools")]


def rustc_fits() -> bool:
    """Whether there is a rustc whose IR this LLVM can read."""
    try:
        about = subprocess.run(["rustc", "-vV"], capture_output=True, text=True).stdout
    except OSError:
        return False
    version = re.search(r"^LLVM version: (\d+)", about, re.M)
    return version is not None and int(version.group(1)) <= config.llvm_version


config.name = "polyinv"
config.test_format = lit.formats.ShTest(execute_external=False)
config.suffixes = [".c", ".cpp", ".ll", ".rs", ".poly", ".test"]
config.excludes = ["Inputs", "support"]
config.test_source_root = str(source / "lit-tests")
config.test_exec_root = str(build / "lit-tests")

config.environment["PATH"] = os.pathsep.join([str(build / "bin"), str(llvm), os.environ["PATH"]])
config.environment["PYTHONDONTWRITEBYTECODE"] = "1"
for variable in ("HOME", "RUSTUP_HOME", "CARGO_HOME", "OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    if variable in os.environ:
        config.environment[variable] = os.environ[variable]

paths = {
    "plugin": build / "lib/PolyInv.so",
    "polyinv-check": build / "bin/polyinv-check",
    "polyinv": build / "bin/polyinv",
    "opt": llvm / "opt",
    "clangxx": llvm / "clang++",
    "clang": llvm / "clang",
    "cmake": Path(config.cmake),
    "python": Path(sys.executable),
    "include": source / "include",
    "suite": source / "lit-tests/suite",
    "root": source,
    "build": build,
}
config.substitutions += [(f"%{name}", shlex.quote(str(path))) for name, path in paths.items()]
config.substitutions.append(("%llvm-version", str(config.llvm_version)))

config.available_features.add(f"llvm-{config.llvm_version}")
for tool in "gcc g++ z3 csdp qepcad csmith ccache distccd chromium dpkg-deb git man".split():
    if shutil.which(tool):
        config.available_features.add(tool)
if rustc_fits():
    config.available_features.add("rustc")
if "slow" in globals()["lit_config"].params:
    config.available_features.add("slow")
if "-fsanitize" in config.c_flags:
    config.available_features.add("sanitizers")
config.substitutions.append(("%features", ",".join(sorted(config.available_features))))
