"""Machine integers, and the inputs that are most likely to tell two programs apart."""

import math
import struct
from dataclasses import dataclass
from random import Random

Arguments = tuple[int, ...]

FLOATS = [0.0, -0.0, 1.0, -1.0, 0.5, 0.1, -0.1, 3.0, 1e-30, 1e-45, 5e-324, 1e-200, 16777216.0,
          2147483648.0, 2.0**53, 1e19, 3e38, -3e38, 1.7e308, math.inf, -math.inf, math.nan]


@dataclass(frozen=True)
class Word:
    bits: int
    signed: bool

    @property
    def low(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def high(self) -> int:
        return (1 << self.bits - self.signed) - 1

    def wrap(self, value: int) -> int:
        return (value - self.low) % (1 << self.bits) + self.low

    def __str__(self) -> str:
        return f"{'i' if self.signed else 'u'}{self.bits}"


def landmark(random: Random, bits: int) -> int:
    """A number at or next to one at which some operation on this many bits starts to wrap."""
    power = random.choice([bits, bits - 1, bits - 1, bits - 2, bits // 2, min(bits, 7),
                           min(bits, 8), min(bits, 16), min(bits, 31), min(bits, 32)])
    return random.choice([1, 1, -1]) * (1 << max(power, 0)) + random.choice([-2, -1, -1, 0, 0, 1])


def draw_range(random: Random, word: Word) -> tuple[int, int]:
    """A range for a guard: most are small, and some stop just short of wrapping, or just past."""
    if random.random() < 0.7:
        low, high = random.choice([0, 0, 0, 1, 2, -1, -8]), random.choice([5, 12, 16, 31, 100, 300])
    else:
        far = abs(landmark(random, word.bits))
        low, high = random.choice([(0, far), (-far, far), (far - 6, far), (-far, 6 - far)])
    low, high = (min(max(end, word.low), word.high) for end in (low, high))
    return low, high


def integer_pool(random: Random, word: Word, low: int, high: int, marks: list[int]) -> list[int]:
    """Values for one parameter: nearly all in its range, and many at the ends."""
    near = [mark + step for mark in marks for step in (-1, 0, 1)]
    far = [landmark(random, word.bits) for _ in range(12)]
    inside = [value for value in [*range(-3, 10), 0, 1, *near, *far, low + 1, high - 1]
              if low <= value <= high]
    inside += [random.randint(low, high) for _ in range(5)]
    return inside + [low, high] * (1 + len(inside) // 7) + [word.wrap(low - 1), word.wrap(high + 1)]


def float_pool(random: Random, limit: float, code: str) -> list[int]:
    """The bits of values for a parameter of type "d" or "f", most of them within the limit."""
    values = FLOATS + [value for value in FLOATS if abs(value) <= limit] + [limit, -limit] * 6
    values += [random.uniform(-1, 1) * min(limit, 100) for _ in range(24)]
    if code == "f":
        values = [value for value in values if not 3.4e38 < abs(value) < math.inf]
    return [int.from_bytes(struct.pack(f"<{code}", value), "little") for value in values]


def draw_arguments(random: Random, pools: list[list[int]], count: int) -> list[Arguments]:
    """One value from each pool. The first two are sometimes equal, which chance rarely gives."""
    rows = list(zip(*(random.choices(pool, k=count) for pool in pools)))
    rows += [(row[0], row[0], *row[2:]) for row in rows[:count // 8] if row[0] in pools[1]]
    return list(dict.fromkeys(rows))
