"""The programs under test, and how they are run."""

import re
import resource
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

ROOT = Path(__file__).resolve().parents[2]

Command = Sequence[str | Path]


class ToolError(Exception):
    """A step failed that does not involve polyinv, so the campaign cannot go on."""


@dataclass(frozen=True)
class Result:
    status: int
    output: str
    errors: str

    def describe(self) -> str:
        if self.status == -signal.SIGXCPU:
            return "it hangs"
        return f"status {self.status}: {self.errors.strip()[:1500]}"


def run(command: Command, folder: Path, stdin: bytes = b"", seconds: int = 600) -> Result:
    """Runs a command. The limit is on processor time, so a busy machine is not taken for a hang."""

    def set_limits() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 5))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    try:
        done = subprocess.run(command, cwd=folder, input=stdin, capture_output=True,
                              preexec_fn=set_limits)
    except OSError as error:
        raise ToolError(f"cannot run {command[0]}: {error.strerror}") from error
    return Result(done.returncode, done.stdout.decode(errors="replace"),
                  done.stderr.decode(errors="replace"))


def must_run(command: Command, folder: Path, stdin: bytes = b"") -> str:
    """Returns the output of a command that is not under test."""
    result = run(command, folder, stdin)
    if result.status:
        raise ToolError(f"{' '.join(map(str, command))} in {folder}: {result.describe()}\n"
                        f"{result.output[-1500:]}")
    return result.output


class Toolchain:
    """One build of polyinv, and the LLVM that it was built for."""

    def __init__(self, build: Path) -> None:
        self.build = build.resolve()
        self.polyinv = self.build / "bin/polyinv"
        self.plugin = self.build / "lib/PolyInv.so"
        if not (self.build / "CMakeCache.txt").exists():
            raise ToolError(f"{build} holds no build of polyinv; name one with --build")
        self.llvm = Path(self.setting("POLYINV_LLVM_TOOLS_DIR"))
        self.clang = self.llvm / "clang"
        self.opt = self.llvm / "opt"

    def setting(self, name: str) -> str:
        """The value of one of the build's CMake variables, or nothing."""
        found = re.search(f"^{name}:\\w+=(.*)$", (self.build / "CMakeCache.txt").read_text(), re.M)
        return found.group(1) if found else ""

    def configure_like(self, source: Path, build: Path, *settings: str) -> None:
        """Configures another build for the same LLVM."""
        shared = ["LLVM_VERSION", "CMAKE_C_COMPILER_LAUNCHER", "CMAKE_CXX_COMPILER_LAUNCHER"]
        must_run(["cmake", "-G", self.setting("CMAKE_GENERATOR"), "-S", source, "-B", build,
                  *(f"-D{name}={self.setting(name)}" for name in shared), *settings], source)

    def plugin_flags(self, options: str) -> list[str]:
        """What makes clang run the plugin with these options."""
        return [f"-fpass-plugin={self.plugin}", "-Xclang", "-load", "-Xclang", str(self.plugin),
                "-mllvm", f"-polyinv={options}"]

    def opt_command(self, passes: str) -> list[str | Path]:
        return [self.opt, f"-load-pass-plugin={self.plugin}", f"-passes={passes}"]
