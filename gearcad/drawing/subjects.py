"""What gets a sheet: a part, and each different member of a set."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any

from gearcad.errors import SpecError
from gearcad.generation.tooth import Cut
from gearcad.inspection.report import Report, Row
from gearcad.parts.cluster import Cluster, ClusterGear
from gearcad.parts.parameters import quoted
from gearcad.parts.part import Part


@dataclass(frozen=True)
class Subject:
    """A part with its report, under the name that its sheet carries."""

    name: str
    part: Part
    report: Report
    members: tuple[Subject, ...] = ()

    @classmethod
    def of(cls, part: Part, report: Report) -> Subject:
        return cls(part.title, part, report, tuple(_members(part, report)))

    @property
    def cut(self) -> Cut | None:
        """The involute section at the part's stage, if it has one."""
        return cut_of(self.part)

    @property
    def has_body(self) -> bool:
        """A gear of a cluster has teeth, but no blank of its own."""
        return not isinstance(self.part, ClusterGear)

    def everyone(self) -> list[Subject]:
        return [self, *self.members]

    def member(self, name: str) -> Subject:
        for member in self.members:
            if member.name.casefold() == name.casefold():
                return member
        names = ", ".join(quoted(member.name) for member in self.members)
        remedy = f"use one of: {names}" if names else "this part has none, so leave it out"
        raise SpecError(f"member {quoted(name)} is not known; {remedy}")

    def rows(self) -> list[Row]:
        """The report's rows, less those of members, which have their own."""
        theirs = [member.report for member in self.members]
        kept = iter(
            [not any(inner is report for report in theirs) for _, inner in _inner(self.report)]
        )
        rows, keeping = [], True
        for row in self.report.rows():
            if not row.depth and not row.text:
                keeping = next(kept, True)
            if keeping:
                rows.append(row)
        return rows

    def notes(self) -> list[str]:
        """The warnings that no member's sheet carries."""
        theirs = {text for member in self.members for text in member.report.warnings}
        return [text for text in self.report.warnings if text.partition(": ")[2] not in theirs]


def cut_of(part: Part) -> Cut | None:
    cut = getattr(part, "cut", None)
    return cut if isinstance(cut, Cut) else None


def _inner(report: Report) -> Iterator[tuple[str, Report]]:
    for entry in fields(report):
        value = getattr(report, entry.name)
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, Report):
                yield entry.name, item


def _members(part: Any, report: Report) -> Iterator[Subject]:
    inner = [(key, each) for key, each in _inner(report) if each.kind != "mesh"]
    if isinstance(part, Cluster):
        for number, (gear, (_, each)) in enumerate(zip(part.stack, inner, strict=True), 1):
            yield Subject(gear.name or f"gear {number}", gear, each)
    elif hasattr(part, "seats"):
        parts = list({id(seat.part): seat.part for seat in part.seats()}.values())
        if [member.title for member in parts] == [each.name for _, each in inner]:
            for member, (_, each) in zip(parts, inner, strict=True):
                yield Subject(member.title, member, each)
