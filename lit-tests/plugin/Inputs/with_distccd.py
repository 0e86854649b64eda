"""Usage: with_distccd.py PLUGIN CLANG ARGUMENT...

Compiles through a distccd that lives for this one job, listens only on loopback, and runs only this
compiler. Its log goes to distccd.log.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

LOOPBACK = "127.0.0.1"
plugin, clang, *arguments = sys.argv[1:]
log = Path("distccd.log")


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def wait_for(text: str, daemon: "subprocess.Popen[bytes]") -> None:
    deadline = time.monotonic() + 60
    while text not in log.read_text():
        if daemon.poll() is not None or time.monotonic() > deadline:
            sys.exit(f"distccd did not log '{text}':\n{log.read_text()}")
        time.sleep(0.02)


with tempfile.TemporaryDirectory(dir="/tmp") as name, log.open("w") as output:
    # Started by root, distccd becomes a user who may not be able to read the build folder, nor
    # the private temporary folder that lit gives each run.
    folder = Path(name)
    folder.chmod(0o755)
    for library in [Path(plugin), *Path(plugin).parent.glob("libpolyinv*.so*")]:
        shutil.copy(library, folder)
    (folder / "compilers").write_text(clang + "\n")
    port = free_port()
    daemon = subprocess.Popen(
        ["distccd", "--daemon", "--no-detach", "--log-stderr", "--log-level=info", "--jobs=1"]
        + [f"--listen={LOOPBACK}", f"--allow={LOOPBACK}", f"--port={port}"],
        stderr=output,
        env={**os.environ, "DISTCC_CMDLIST": str(folder / "compilers"), "TMPDIR": "/tmp"},
    )
    try:
        wait_for("listening on", daemon)
        client = {"DISTCC_HOSTS": f"{LOOPBACK}:{port}", "DISTCC_FALLBACK": "0", "DISTCC_DIR": name}
        subprocess.run(
            ["distcc", clang, f"-fpass-plugin={folder / Path(plugin).name}", *arguments],
            env={**os.environ, **client},
            check=True,
            timeout=120,
        )
        wait_for("COMPILE_OK", daemon)
    finally:
        daemon.terminate()
        daemon.wait()
