"""Turns what runs have shown of two expressions into a claim that is true, or just barely false."""

from dataclasses import dataclass, field
from random import Random

LESS, EQUAL, GREATER, UNORDERED = range(4)

# The strongest come first.
RELATIONS = {"==": {EQUAL}, "<": {LESS}, ">": {GREATER}, "<=": {LESS, EQUAL},
             ">=": {EQUAL, GREATER}, "!=": {LESS, GREATER, UNORDERED}}


@dataclass
class Observation:
    """How often the left side stood in each order to the right, and its own range."""
    low: float
    high: float
    orders: list[int] = field(default_factory=lambda: [0, 0, 0, 0])

    def share_against(self, relation: str) -> float:
        return 1 - sum(self.orders[order] for order in RELATIONS[relation]) / sum(self.orders)


@dataclass(frozen=True)
class Claim:
    """The left side stands in this relation to the bound, or without one to the right side."""
    relation: str
    bound: float | None = None


def choose_claim(random: Random, seen: Observation) -> Claim:
    true = [relation for relation in RELATIONS if seen.share_against(relation) == 0]
    close = [relation for relation in RELATIONS if 0 < seen.share_against(relation) < 0.45]
    wants_true = random.random() < 0.5
    if wants_true and true and random.random() < 0.85:
        return Claim(true[0] if random.random() < 0.8 else random.choice(true))
    if not wants_true and close and random.random() < 0.75:
        return Claim(random.choice(close))
    if seen.low == seen.high or max(-seen.low, seen.high) >= 2**64:
        return Claim((true + close + ["!="])[0])
    relation, bound = random.choice([("<", seen.high), (">", seen.low)])
    if wants_true:
        return Claim(relation + "=", bound)
    return Claim(relation if random.random() < 0.85 else "!=", bound)
