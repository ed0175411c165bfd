"""What gets a sheet: a part, and each different member of a set."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

from gearcad.errors import SpecError
from gearcad.generation.tooth import Cut
from gearcad.inspection.report import Report, Row
from gearcad.inspection.spline_report import SplineReport, spline_report
from gearcad.parts.bevel_pair import BevelPair
from gearcad.parts.bores import Bored
from gearcad.parts.cluster import Cluster, ClusterGear
from gearcad.parts.gear_set import GearSet
from gearcad.parts.gear_teeth import GearTeeth
from gearcad.parts.messages import quoted
from gearcad.parts.part import Part
from gearcad.parts.rolled.gear import RolledGear
from gearcad.parts.splines.teeth import SplineTeeth
from gearcad.parts.worm_pair import WormPair


@dataclass(frozen=True)
class Subject:
    """A part with its report, under the name that its sheet carries."""

    name: str
    part: Part
    report: Report
    members: tuple[Subject, ...] = ()
    #: Without the mate that the part also makes.
    alone: bool = False

    @classmethod
    def of(cls, part: Part, report: Report) -> Subject:
        return cls(part.title, part, report, tuple(_members(part, report)))

    @property
    def cut(self) -> Cut | None:
        """The involute section at the part's stage, if it has one."""
        return cut_of(self.part)

    @property
    def has_body(self) -> bool:
        """A gear of a cluster and the spline of a bore have teeth, but no blank of their own."""
        return not isinstance(self.part, ClusterGear) and type(self.part) is not SplineTeeth

    @property
    def is_assembly(self) -> bool:
        return any(member.has_body for member in self.members)

    @property
    def is_set(self) -> bool:
        """Whether all its teeth are those of its members."""
        return self.is_assembly or isinstance(self.part, Cluster)

    def everyone(self) -> list[Subject]:
        return [self, *(each for member in self.members for each in member.everyone())]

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
        return [
            text for text in self.report.warnings if not {text, text.partition(": ")[2]} & theirs
        ]


def cut_of(part: Part) -> Cut | None:
    """A cutter may know a cut too, but that is the cut of its work."""
    return part.cut if isinstance(part, GearTeeth | SplineTeeth) else None


def _inner(report: Report) -> Iterator[tuple[str, Report]]:
    for entry in fields(report):
        value = getattr(report, entry.name)
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, Report):
                yield entry.name, item


def _members(part: Part, report: Report) -> Iterator[Subject]:
    reports = [each for _, each in _inner(report) if each.kind != "mesh"]
    if isinstance(part, Cluster):
        for number, (gear, each) in enumerate(zip(part.stack, reports, strict=False), 1):
            yield Subject(gear.name or f"gear {number}", gear, each)
    elif isinstance(part, RolledGear) and part.mate:
        yield Subject(part.title, part, _without_mate(report), alone=True)
        yield Subject.of(part.mate, reports[0])
    elif isinstance(part, GearSet):
        yield from map(Subject.of, {id(s.part): s.part for s in part.seats()}.values(), reports)
    elif isinstance(part, BevelPair | WormPair):
        yield from map(
            Subject.of, part.gears if isinstance(part, BevelPair) else part.members, reports
        )
    if isinstance(part, Bored) and part.splined_bore:
        own = next((each for each in reports if isinstance(each, SplineReport)), None)
        yield Subject("bore spline", part.splined_bore, own or spline_report(part.splined_bore))


def _without_mate(report: Any) -> Report:
    own = [text for text in report.warnings if not text.startswith("wheel: ")]
    return replace(report, wheel=None, warnings=own)
