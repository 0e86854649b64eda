"""Checks the JSON and the SARIF of one run on sum.c, 'a b#.c' and a missing file."""

import json
import sys
from pathlib import Path

report, log = (json.loads(Path(name).read_text()) for name in sys.argv[1:])

assert report["format"] == 1 and report["bounds"] == []
proved, unknown = report["goals"]
place: dict[str, object] = dict(file="sum.c", line=8, column=5, function="sum_below")
assert proved.items() >= dict(place, verdict="proved", engine="equalities").items(), proved
assert unknown["verdict"] == "unknown" and unknown["reason"] and "engine" not in unknown, unknown
invariant = {**place, "line": 6, "kind": "loop", "engine": "equalities", "text": "2*sum == i^2 - i"}
assert invariant in report["facts"], report["facts"]
assert [error["file"] for error in report["errors"]] == ["missing.c"]
assert report["statistics"]["edges"] > 0 and report["statistics"]["work"] > 0

assert log["version"] == "2.1.0"
(run,) = log["runs"]
found = set()
for result in run["results"]:
    assert run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == result["ruleId"]
    assert (result["kind"] == "fail") == (result["level"] != "none"), result
    assert result["message"]["text"]
    where = result["locations"][0]["physicalLocation"]
    uri, region = where["artifactLocation"]["uri"], where["region"]
    assert min(region.values()) >= 1
    found.add((result["ruleId"], result["level"], uri, region["startLine"]))
assert found >= {
    ("proved", "none", "sum.c", 8),
    ("fact", "none", "sum.c", 6),
    ("unknown", "warning", "a%20b%23.c", 6),
}, found
(invocation,) = run["invocations"]
assert not invocation["executionSuccessful"]
(notification,) = invocation["toolExecutionNotifications"]
assert "No such file" in notification["message"]["text"]
