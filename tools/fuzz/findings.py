"""What a campaign has counted and found."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Finding:
    kind: str
    place: Path
    detail: str

    def __str__(self) -> str:
        return f"{self.place}: {self.kind}: {self.detail}"


@dataclass
class Tally:
    work: Path
    counts: Counter[str] = field(default_factory=Counter)
    findings: list[Finding] = field(default_factory=list)

    def report(self, kind: str, place: Path, detail: str) -> None:
        self.findings.append(Finding(kind, place, detail))
        print(self.findings[-1], flush=True)

    def aside(self) -> "Tally":
        """A tally for repeated work, which shares the findings and not the counts."""
        return Tally(self.work, Counter(), self.findings)

    def summary(self) -> str:
        parts = [f"{count} {what}" for what, count in self.counts.items()]
        return ", ".join(parts + [f"{len(self.findings)} findings"])
