"""Reads textual IR, and prints each fact from its terms, as docs/metadata.md describes them."""

import re
import sys
from typing import Any

ir = sys.stdin.read()
definitions = dict(re.findall(r"^!(\d+) = !\{(.*)\}$", ir, re.M))


def node(number: str) -> list[Any]:
    items = re.findall(r'!"([^"]*)"|!(\d+)|i\d+ ([-\w]+)|null', definitions[number])
    return [node(child) if child else text or constant for text, child, constant in items]


def tagged(body: str) -> tuple[dict[str, str], dict[str, str]]:
    """The name, and the block, of the instruction with each tag."""
    values, blocks, block = {}, {}, ""
    for line in body.splitlines():
        if label := re.match(r"([\w.]+):", line):
            block = label[1]
        if tag := re.search(r"!polyinv\.tag !(\d+)", line):
            values[node(tag[1])[0]], blocks[node(tag[1])[0]] = line.split()[0], block
    return values, blocks


functions = re.findall(r"^define [^@]*@(\w+)[^\n]*!polyinv !(\d+)(.*?)^}", ir, re.M | re.S)
for function, root, body in functions:
    version, *sites = node(root)
    assert version == "1"
    values, blocks = tagged(body)
    for kind, block, model, _, variables, facts in sites:
        names = [
            {"value": values.get(which), "argument": f"argument{which}"}.get(holder) or holder
            for _, _, _, holder, which, _ in variables
        ]
        place = blocks.get(block, "each return" if kind == "post" else "the entry")
        for _, terms, relation, _ in facts:
            products = [[f"{int(c):+}", *(names[int(i)] for i in factors)] for c, *factors in terms]
            polynomial = " ".join(sorted("*".join(product) for product in products))
            print(f"{function} {kind} at {place}, {model}: {polynomial} {relation} 0")
