"""Prints the engines behind the nonlinear facts of a JSON report."""

import json
import re
import sys
from pathlib import Path

facts = json.loads(Path(sys.argv[1]).read_text())["facts"]
print({fact["engine"] for fact in facts if re.search(r"\^|[a-z)]\*", fact["text"])})
