"""Changes a valid certificate in every way, and requires the right answer of polyinv-check.

Usage: tamper.py POLYINV-CHECK CERTIFICATE SCRATCH-FILE
"""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

CHECKER, ORIGINAL, SCRATCH = sys.argv[1], Path(sys.argv[2]).read_text(), Path(sys.argv[3])
HOLDS, REJECTED, UNREADABLE = 0, 1, 2
REMOVED = object()
Route = tuple[Any, ...]

STEP = ("units", 0, "edges", 1)
DISC = ("units", 1, "edges", 2)
GRAM = (*DISC, "infeasible", "terms", 2)
ODD = ("units", 2, "edges", 1)


def changed(*changes: tuple[Route, Any]) -> str:
    document = json.loads(ORIGINAL)
    for route, value in changes:
        holder = document
        for step in route[:-1]:
            holder = holder[step]
        if value is REMOVED:
            del holder[route[-1]]
        else:
            holder[route[-1]] = value
    return json.dumps(document)


def expect(text: str, statuses: set[int], words: str = "") -> None:
    SCRATCH.write_text(text)
    ran = subprocess.run([CHECKER, SCRATCH], capture_output=True, text=True, timeout=60)
    assert ran.returncode in statuses and words in ran.stderr, (ran, text[:10000])
    assert (ran.returncode == HOLDS) == bool(ran.stdout) == (not ran.stderr), ran


def parts(value: Any, route: Route = ()) -> Iterator[tuple[Route, Any]]:
    if isinstance(value, (dict, list)):
        for step, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*route, step), part
            yield from parts(part, (*route, step))


def proof_parts(wanted: Callable[[Route, Any], bool]) -> list[tuple[Route, Any]]:
    keys = {"lemmas", "infeasible", "obligations", "facts"}
    found = [(route, part) for route, part in parts(json.loads(ORIGINAL))
             if keys & set(route) and wanted(route, part)]
    assert found
    return found


def every_coefficient_counts() -> None:
    for route, number in proof_parts(lambda at, it: isinstance(it, str) and "relation" not in at):
        expect(changed((route, str(Fraction(number) + Fraction(1, 10**30)))), {REJECTED})


def every_step_counts() -> None:
    lists = ("obligations", "terms", "lemmas", "factors", "facts")
    for route, _ in proof_parts(lambda at, _: at[-2] in lists or at[-1] == "infeasible"):
        expect(changed((route, REMOVED)), {REJECTED})
    expect(changed(((*STEP, "obligations", 1), REMOVED)), {REJECTED}, "needs 2 obligations")


def forgeries_fail() -> None:
    # With this guard the identity is exact, but the matrix has a negative eigenvalue.
    wider = [["-1", 0, 0], ["-1", 1, 1], ["3"]]
    expect(changed(((*DISC, "guards", 0, "poly"), wider), ((*GRAM, "gram", 0, 0), "1")),
           {REJECTED}, "not positive semi-definite")
    expect(changed(((*DISC, "guards", 0, "relation"), ">=")), {REJECTED}, "no positive margin")
    expect(changed((("units", 0, "goals", 1, "claimed"), True)), {REJECTED}, "is not refuted")
    expect(changed((("units", 2, "goals", 0, "claimed"), False)), {REJECTED}, "side goal 0")
    expect(changed(((*ODD, "variables", 0), "real")), {REJECTED}, "do not add up")
    expect(changed(((*ODD, "guards", 0, "relation"), ">=")), {REJECTED}, "may be negative")
    expect(changed(((*STEP, "update", 2, 1, 0), "1/2")), {REJECTED}, "may not be an integer")
    expect(changed(((*GRAM, "gram", 2), REMOVED)), {REJECTED}, "does not match its basis")


def malformed_files_are_named() -> None:
    expect("", {UNREADABLE}, "not a certificate")
    expect(ORIGINAL[:-20], {UNREADABLE}, "not a certificate")
    expect(ORIGINAL + "junk", {UNREADABLE}, "not a certificate")
    expect("[" * 100000, {UNREADABLE}, "not a certificate")
    expect(ORIGINAL.replace('"goal":0', '"goal":1,"goal":0'), {UNREADABLE}, "duplicate")
    expect(changed((("polyinv-certificate",), 2)), {UNREADABLE}, "has version 2")
    expect(changed((("units", 0, "edges"), REMOVED)), {UNREADABLE}, '"edges" is missing')
    expect(changed((("units", 0, "idealisations", 0), "new")), {UNREADABLE}, "an idealisation")
    for number in ("1/0", "1/-2", "1 2", "0.5", "", "-", "1/", "9" * 100000, 1):
        expect(changed(((*GRAM, "gram", 0, 0), number)), {UNREADABLE}, "unit 1: edge 2")


def limits_hold() -> None:
    term = (*ODD, "infeasible", "terms", 0)
    wide = [["1", i] for i in range(64)]
    expect(changed(((*term, "factors"), [0] * 129)), {REJECTED}, "limit on factors")
    expect(changed(((*term, "multiplier"), [["1"] + [0] * 128])), {REJECTED}, "limit on degree")
    expect(changed(((*term, "multiplier"), [["1"] + [0] * 256])), {UNREADABLE}, "limit on degree")
    guards = [{"poly": wide, "relation": "=="}]
    edge = {"goal": 1, "variables": ["int"] * 64, "guards": guards,
            "infeasible": {"terms": [{"multiplier": [["1"]], "factors": [0] * 100},
                                     {"multiplier": [["1"]]}]}}
    expect(changed((ODD, edge)), {REJECTED}, "limit on terms")
    proof: dict[str, Any] = {}
    for _ in range(260):
        proof = {"lemmas": [{"claim": {"poly": [], "relation": "=="}, "proof": proof}]}
    expect(changed(((*ODD, "infeasible"), proof)), {REJECTED}, "limit on nested lemmas")


def no_shape_crashes() -> None:
    junk: tuple[Any, ...] = (None, -1, 2**31 - 1, "x", [], {}, [[]])
    for number, (route, _) in enumerate(parts(json.loads(ORIGINAL))):
        expect(changed((route, junk[number % len(junk)])), {HOLDS, REJECTED, UNREADABLE})


sys.setrecursionlimit(10000)
expect(changed(), {HOLDS})
every_coefficient_counts()
every_step_counts()
forgeries_fail()
malformed_files_are_named()
limits_hold()
no_shape_crashes()
