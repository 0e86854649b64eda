"""Runs a command on a terminal, and prints what it wrote there with <ESC> for each escape."""

import contextlib
import os
import subprocess
import sys

screen, terminal = os.openpty()
with subprocess.Popen(sys.argv[1:], stdout=terminal, stderr=terminal):
    os.close(terminal)
    with contextlib.suppress(OSError):  # how Linux says that the other side is closed
        while written := os.read(screen, 4096):
            sys.stdout.buffer.write(written.replace(b"\033", b"<ESC>"))
