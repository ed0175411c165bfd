"""Where a cut enters and leaves an outline, and the stretches between."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearcad.geometry.arrays import Points, dot
from gearcad.geometry.biarcs import ArcChain
from gearcad.geometry.curves import Arc, Curve, Line
from gearcad.geometry.offset_distance import Polygon
from gearcad.geometry.profile import Profile

_ALONG = np.linspace(0, 1, 13)
_MOST_TRIALS = 400


@dataclass(frozen=True)
class Gate:
    """A point of an outline that a quarter circle and a straight line join to the waste.

    `onward` points into the stretch that is cut; the lead lies behind it.
    """

    point: complex
    normal: complex
    onward: complex
    radius: float
    distance: float

    @property
    def hole(self) -> complex:
        return self.point + self.distance * self.normal - self.radius * self.onward

    def lead_in(self, touch: complex | None = None) -> list[Curve]:
        """From the hole to the outline, or to the same place on an offset of it."""
        touch = self.point if touch is None else touch
        radius = self.radius - dot(touch - self.point, self.normal)
        centre = touch + radius * self.normal
        start = centre - radius * self.onward
        return [Line(self.hole, start), Arc.about(centre, start, touch)]

    def track(self) -> Points:
        return np.concatenate([curve.points(_ALONG) for curve in self.lead_in()])


class Gates:
    """The places on an outline where there is room for a lead."""

    def __init__(self, profile: Profile, side: int, reach: float, shortest: float) -> None:
        """`reach` is the largest offset of any pass; the waste is outside if `side` is 1."""
        self.side, self.reach = side, reach
        self._polygon = Polygon(profile, max(reach / 100, 1e-5))
        points, tangents, asides = [], [], []
        for run in profile.runs:
            placed = []
            for curve in run.curves:
                if curve.rough_length > 2 * shortest:
                    # An odd count, so that the middle of a land is among them.
                    count = 2 * min(int(curve.rough_length / max(4 * reach, shortest)), 12) + 1
                    stations = (np.arange(count) + 0.5) / count
                    placed.append((*curve.evaluate(stations), abs(stations - 0.5)))
            if placed:
                at, along, aside = (np.concatenate(each) for each in zip(*placed, strict=True))
                points.append(run.repeat(at))
                tangents.append(run.repeat(at + along) - points[-1])
                asides.append(np.tile(aside, run.count))
        self._points = np.concatenate([np.zeros(0, complex), *points])
        self._asides = np.concatenate([np.zeros(0), *asides])
        self._tangents = np.concatenate([np.zeros(0, complex), *tangents])

    def entry(self, radius: float, distance: float) -> tuple[int, Gate] | None:
        """The gate that stands furthest into the waste, and its number."""
        if not len(self._points):
            return None
        out = self.side * abs(self._points - self._polygon.starts.mean())
        order = np.lexsort((self._asides, -np.round(out, 3)))
        # A long outline repeats, so a spread of the best places does for all.
        step = max(len(order) // _MOST_TRIALS, 1)
        return next(self._clear(order[::step].tolist(), 1, radius, distance), None)

    def exit(self, entry: tuple[int, Gate], bridge: float) -> Gate | None:
        """The nearest gate before the entry that leaves a bridge of uncut waste between them."""
        index, gate = entry
        count, track = len(self._points), gate.track()
        behind = [(index - step) % count for step in range(1, min(count // 2, _MOST_TRIALS))]
        behind = [n for n in behind if abs(self._points[n] - gate.point) > bridge]
        for _, other in self._clear(behind, -1, gate.radius, gate.distance):
            if abs(other.track()[:, None] - track).min() >= bridge + 2 * self.reach:
                if not _crossed(gate, other):
                    return other
        return None

    def closing(self, entry: tuple[int, Gate]) -> Gate:
        """The way out at the entry itself."""
        gate = entry[1]
        return Gate(gate.point, gate.normal, -gate.onward, gate.radius, gate.distance)

    def _clear(
        self, numbers: list[int], sense: int, radius: float, distance: float
    ) -> Iterator[tuple[int, Gate]]:
        for number in numbers:
            point, tangent = complex(self._points[number]), complex(self._tangents[number])
            normal = -1j * self.side * tangent
            centre = np.array([point + radius * normal])
            if self._polygon.distances(centre, 2 * radius)[0] < radius - self.reach / 50 - 2e-5:
                continue
            # Either hand of the lead is used, for the cut and for the cut-off.
            gates = [
                Gate(point, normal, way * tangent, radius, distance) for way in (sense, -sense)
            ]
            room, touch = max(1.05 * self.reach, radius / 4), point + self.reach * normal
            steps = np.linspace(0, 1, min(math.ceil(8 * distance / room), 500) + 2)
            tracks = [gate.lead_in(touch)[0] for gate in gates]
            tracks.append(Line(gates[0].hole, gates[1].hole))
            lines = np.concatenate([track.points(steps) for track in tracks])
            if self._polygon.distances(lines, 2 * room).min() >= room:
                yield number, gates[0]


def _crossed(entry: Gate, exit: Gate) -> bool:
    """Whether the leads have passed each other, so that nothing lies between them."""
    return bool(dot(exit.hole - entry.hole, exit.point - entry.point) <= 0)


class Loop:
    """A closed chain of arcs and lines that can be opened at any points."""

    def __init__(self, chain: ArcChain, shortest: float) -> None:
        self.moves, self._shortest = chain.curves(), shortest
        self._starts = chain.starts
        self._lengths = np.array([length_of(move) for move in self.moves])

    def locate(self, point: complex) -> float:
        """The place nearest a point, in moves from the start; a joint if one is close by."""
        apart = abs(self._starts - point)
        best, place = math.inf, 0.0
        for index in np.flatnonzero(apart - self._lengths <= apart.min()).tolist():
            move = self.moves[index]
            if isinstance(move, Arc):
                middle = cmath.rect(1, move.start_angle + move.sweep / 2)
                along = 0.5 + cmath.phase((point - move.centre) / middle) / move.sweep
            else:
                along = ((point - move.first) / (move.last - move.first)).real
            along = min(max(along, 0.0), 1.0)
            if (miss := abs(move.points(np.array([along]))[0] - point)) < best:
                if min(along, 1 - along) * self._lengths[index] < self._shortest:
                    along = round(along)
                best, place = miss, index + along
        return place % len(self.moves)

    def stretch(self, first: float, last: float) -> list[Curve]:
        """The moves onwards from one place to another: all round, if they are the same."""
        last += len(self.moves) * (last <= first)
        return [
            self.moves[index % len(self.moves)].between(max(first - index, 0), min(last - index, 1))
            for index in range(math.floor(first), math.ceil(last))
        ]

    def can_be_offset(self, side: int, offset: float) -> bool:
        """Whether a control can offset every move without one running backwards."""
        tangents = np.array([move.evaluate(np.array([0.0, 1.0]))[1] for move in self.moves])
        corners = np.maximum(-side * np.angle(np.roll(tangents[:, 0], -1) / tangents[:, 1]), 0)
        taken = offset * np.tan(np.minimum(corners, 3.1) / 2)
        bends = np.array([side * m.sweep if isinstance(m, Arc) else 0.0 for m in self.moves])
        left = self._lengths + 1.01 * offset * np.minimum(bends, 0)
        return bool((left > 1.5 * (taken + np.roll(taken, 1))).all())


def length_of(move: Curve) -> float:
    return move.radius * abs(move.sweep) if isinstance(move, Arc) else abs(move.end - move.start)
