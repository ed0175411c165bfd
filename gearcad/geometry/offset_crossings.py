"""Where the untrimmed pieces of an offset cross."""

import math

import numpy as np

from gearcad.geometry.arrays import Points, cross
from gearcad.geometry.curves import Curve
from gearcad.geometry.intersection import intersection
from gearcad.geometry.offset_curves import POINT, SMOOTH

#: Millimetres within which chords cannot tell on which side of each other their curves lie.
_BLUR = 5e-4
#: Two crossings this near in parameter are one, found twice.
_SAME_CROSSING = 1e-7


class Sampled:
    """A curve with chords that hug it, and are very short at its ends."""

    def __init__(self, curve: Curve, distance: float) -> None:
        chords = np.diff(curve.outline)
        bend = float(abs(np.angle(chords[1:] / (chords[:-1] + 1e-300))).sum())
        # Length times bend over 8 count^2 is the sag, which is kept well under `_BLUR`.
        count = math.sqrt(curve.rough_length * bend / (8 * min(2e-4, distance / 100) + 1e-4))
        even = np.linspace(0, 1, min(max(round(count), 24), 600) + 1)
        near = even[1] * np.array([1e-4, 1e-3, 1e-2, 0.04, 0.15, 0.4])
        self.curve, self.stations = curve, np.sort(np.concatenate([even, near, 1 - near]))
        self.points = curve.points(self.stations)

    def nearest(self, target: complex) -> tuple[float, complex]:
        """The parameter and the point of the curve that lie nearest to a target."""
        stations, points = self.stations, self.points
        for _ in range(9):
            best = int(abs(points - target).argmin())
            low, high = stations[np.clip([best - 1, best + 1], 0, len(points) - 1)]
            stations = np.linspace(low, high, 17)
            points = self.curve.points(stations)
        best = int(abs(points - target).argmin())
        return float(stations[best]), complex(points[best])

    def parameter(self, chords: float) -> float:
        """The parameter that lies so many chords, whole or not, from the start."""
        return float(np.interp(chords, np.arange(len(self.stations)), self.stations))


def crossings(
    first: Sampled, second: Sampled, turn: complex, joined: tuple[bool, bool]
) -> list[tuple[float, float]]:
    """Parameters at which one curve crosses another that is turned about the origin.

    `joined` says whether the first runs into the second, and the second into the first.

    Those joints are not counted. Each result is a true crossing, as `intersection` guarantees,
    and is given once. Curves that only touch give none, and of two crossings within one chord,
    one may be missed.
    """
    a, b = first.points, second.points * turn
    if joined.count(True) == 1 and _run_one_way(a, b):
        return []
    along, other = np.diff(a)[:, None], np.diff(b)
    angle, ray = cross(along, other), b[:-1] - a[:-1, None]
    # Parallel chords then meet far away, with no division by zero.
    angle[angle == 0] = 1e-200
    u, v = cross(ray, other) / angle, cross(ray, along) / angle
    # Chords are stretched a little, lest a crossing slip between two pieces.
    hits = (abs(u - 0.5) < 0.75) & (abs(v - 0.5) < 0.75)
    hits[-2:, :2] &= not joined[0]
    hits[:2, -2:] &= not joined[1]
    joints = a[[-1, 0]][list(joined)]
    found: list[tuple[float, float]] = []
    # Near a joint, many stretched chords give the same guess, or the joint itself.
    tried = {ends for ends, joins in zip(((1.0, 0.0), (0.0, 1.0)), joined, strict=True) if joins}

    def refine(s: float, t: float) -> None:
        if (s, t) in tried:
            return
        tried.add((s, t))
        crossing = intersection(first.curve, second.curve, (s, t), least_sine=SMOOTH / 4, turn=turn)
        if crossing and all(abs(crossing[0] - known) > _SAME_CROSSING for known, _ in found):
            # Rounding can make a crossing of a smooth joint.
            point = first.curve.points(np.array(crossing[:1]))[0]
            if all(abs(point - joint) > 3 * POINT for joint in joints):
                found.append(crossing)

    for i, j in np.argwhere(hits).tolist():
        if not any(first.stations[i] <= known <= first.stations[i + 1] for known, _ in found):
            refine(first.parameter(i + u[i, j]), second.parameter(j + v[i, j]))
    if not found and not any(joined):
        for s, t in _grazes(first, second, turn):
            refine(s, t)
        for t, s in _grazes(second, first, 1 / turn):
            refine(s, t)
    return found


def _run_one_way(first: Points, second: Points) -> bool:
    """Whether all chords of two joined curves head within 80 degrees of one direction."""
    chords = np.concatenate([np.diff(first), np.diff(second)])
    headings = np.angle(chords * chords.sum().conjugate())
    return bool(chords.all() and np.ptp(headings) < math.radians(160))


def _grazes(first: Sampled, second: Sampled, turn: complex) -> list[tuple[float, float]]:
    """Guesses at crossings too flat for chords: where exact points change sides."""
    points, sides = first.points / turn, np.diff(second.points) + 1e-300
    rays = points[:, None] - second.points[:-1]
    shares = np.clip((rays / sides).real, 0, 1)
    apart = abs(rays - shares * sides)
    if apart.min() > _BLUR:
        return []
    chord = apart.argmin(axis=1)
    feet = second.stations[chord]
    feet = feet + shares[np.arange(len(chord)), chord] * np.diff(second.stations)[chord]
    on_second, tangents = second.curve.evaluate(feet)
    aside, near = cross(tangents, points - on_second), apart.min(axis=1) < _BLUR
    guesses = []
    for n in np.flatnonzero((aside[1:] * aside[:-1] < 0) & (near[1:] | near[:-1])).tolist():
        share = aside[n] / (aside[n] - aside[n + 1])
        guesses.append((first.parameter(n + share), feet[n] + share * (feet[n + 1] - feet[n])))
    return guesses
