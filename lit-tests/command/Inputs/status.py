"""status.py N COMMAND...: prints both streams of the command, and fails unless it exits with N."""

import subprocess
import sys

status = subprocess.run(sys.argv[2:], stderr=subprocess.STDOUT).returncode
if status != int(sys.argv[1]):
    sys.exit(f"the exit status is {status}, not {sys.argv[1]}")
