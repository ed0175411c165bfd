"""One side of a worm wheel's tooth, in a plane where the hob's section may overhang.

Far from the mid-plane a steep thread's pressure angle falls to zero and below. The envelope then
runs off to infinity and returns, and cannot be followed along the hob's edge. So here the tooth is
found circle by circle: of all the places at which the rack crosses a circle about the wheel's
axis, the one that reaches furthest into the tooth bounds it. A place is named by `along`, its
distance from the line of centres. Where the furthest place jumps, the side has an edge.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from gearcad.geometry.arrays import Indices, Points, Reals
from gearcad.geometry.curves import Arc, Curve, Traced
from gearcad.geometry.solvers import find_root
from gearcad.geometry.tabulation import tabulated
from gearcad.kinds.worm.thread import Thread

_GRID = np.linspace(0, 1, 65)
_BRACKETS = np.linspace(0, 1, 17)[:, None]
# Crowded at the start of the flank, where an undercut usually sets in.
_FLANK = np.concatenate([[1e-4, 1e-3], np.linspace(0, 1, 257)[1:]])
_ROUND = np.linspace(0, 1, 129)
#: Millimetres of height below which a stretch of the side is left out.
_SLIVER = 1e-10


@dataclass(frozen=True)
class UndercutEdge:
    """Where the undercut meets the surface above it, and the places that cut the two."""

    radius: float
    along_below: float
    along_above: float


@dataclass(frozen=True)
class HobSection:
    """The rack that a plane at `offset` cuts from the hob, rolling on a blank of `tip_radius`.

    The hob must reach into the blank. A *station* runs from 0 to 1 over the hob's tip round, and
    on down its flank by 1 for each module.
    """

    hob: Thread
    corner: Arc
    teeth: int
    centre_distance: float
    offset: float
    tip_radius: float
    #: Each serves twice: here, and mirrored in the section at the opposite offset.
    _curves: dict[tuple[float, float], Curve] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @cached_property
    def pitch_radius(self) -> float:
        return self.teeth * self.hob.module / 2

    @cached_property
    def root_radius(self) -> float:
        return self.centre_distance - math.sqrt(self._hob_radius**2 - self.offset**2)

    @property
    def undercut(self) -> bool:
        return self._fold is not None

    @cached_property
    def edge(self) -> UndercutEdge | None:
        """The top of the undercut, which is the tip if no flank is left."""
        if self._fold is None:
            return None
        first, last = self._fold
        if self._contact(last)[0] > self.tip_radius:
            last = find_root(lambda at: self._contact(at)[0] - self.tip_radius, 0.0, last)
        if last > first and self._rival(last)[0] > 0:
            rivals = np.vectorize(lambda at: self._rival(at)[0])
            ends = np.array([first, last])
            for _ in range(3):  # Near the root the excess is too large for a secant.
                ends[int(rivals(ends.mean()) > 0)] = ends.mean()
            last = float(_zeros(rivals, ends, rivals(ends), 1e-9))
            return UndercutEdge(*self._contact(last), self._rival(last)[1])
        radius, along = self._contact(last)
        return UndercutEdge(radius, along, along)

    @cached_property
    def form_radius(self) -> float:
        """Where the tip round and the flank of the hob hand over; the tip, if they never do."""
        radius, edge = self._hand_over[0], self.edge
        if edge and self._fold:
            below = self._fold[1] > 1 and not self._round_cuts(edge.radius, edge.along_below)
            if not below and self._hands_over_before(edge):
                radius = self.tip_radius if self._round_cuts_above(edge) else edge.radius
        elif self._overhangs:
            radius = self.tip_radius
        return min(radius, self.tip_radius)

    def curves(self, top: float, joint: float | None = None) -> list[Curve]:
        """The side from the root up to a radius, split at its edge and at `joint`."""
        inner = [self.form_radius, self.edge.radius if self.edge else joint or top]
        levels = sorted([self.root_radius, *(min(radius, top) for radius in inner), top])
        fillet, *others = pairwise(levels)
        stretches = [fillet, *((low, high) for low, high in others if high - low > _SLIVER)]
        for stretch in stretches:
            if stretch not in self._curves:
                self._curves[stretch] = self._curve(*stretch)
        return [self._curves[stretch] for stretch in stretches]

    def angles(self, radii: Reals) -> Reals:
        """The side's polar angle at radii from the root to the tip."""
        heights = radii - self.root_radius
        above = radii > self.edge.radius if self.edge else np.zeros(len(radii), dtype=bool)
        return self._rolled(heights, self._furthest(heights, above))[0]

    @cached_property
    def tip_angle(self) -> float:
        """The side's polar angle at the tip."""
        return float(self.angles(np.array([self.tip_radius]))[0])

    @cached_property
    def _hob_radius(self) -> float:
        return self.corner.centre.real + self.corner.radius

    @cached_property
    def _hand_over(self) -> tuple[float, float]:
        """The radius and `along` at which the joint of the hob's tip round and flank cuts."""
        return self._contact(1.0)

    @cached_property
    def _overhangs(self) -> bool:
        """Whether the pressure angle is zero or less where the tip round meets the flank."""
        return bool(self._contacts(np.array(1.0))[2] <= 0)

    def _curve(self, low: float, high: float) -> Curve:
        above = np.array(bool(self.edge and low >= self.edge.radius))

        # By the square root of the height, since the fillet leaves the root at a tangent.
        def trace(roots: Reals) -> tuple[Points, Points]:
            heights = np.ravel(roots) ** 2
            angles, tangents, _ = self._rolled(heights, self._furthest(heights, above), True)
            points = (self.root_radius + heights) * np.exp(1j * angles)
            return points.reshape(np.shape(roots)), tangents.reshape(np.shape(roots))

        first, last = (math.sqrt(max(radius - self.root_radius, 0.0)) for radius in (low, high))
        by_round = high <= self.form_radius
        if self.edge and above and self.form_radius > self.edge.radius:
            # An overhanging rack cuts upwards towards its tip, so the order may be reversed.
            by_round = by_round == self._round_cuts_above(self.edge)
        return Traced(tabulated(trace, first, last), first, last, "fillet" if by_round else "flank")

    def _round_cuts_above(self, edge: UndercutEdge) -> bool:
        """Whether the hob's tip round, and not its flank, cuts the surface just above an edge."""
        return self._hands_over_before(edge) == self._overhangs

    def _hands_over_before(self, edge: UndercutEdge) -> bool:
        """Whether round and flank hand over before the place that cuts just above an edge."""
        radius, along = self._hand_over
        if abs(along - edge.along_above) < self.hob.module / 1000:
            return radius <= edge.radius  # An edge's radius is known far better than its places.
        return along >= edge.along_above

    def _round_cuts(self, radius: float, along: float) -> bool:
        """Whether a place on a circle about the wheel's axis lies on the hob's tip round."""
        height = self.centre_distance - math.sqrt(radius**2 - along**2)
        return math.hypot(height, self.offset) > self.corner.end.real + 1e-9

    def _contacts(self, stations: Reals) -> tuple[Reals, Reals, Reals]:
        """The radius at which each station cuts, its `along`, and the sine of its slope."""
        corner, offset = self.corner, self.offset
        angles = corner.sweep * np.minimum(stations, 1)
        radii = corner.centre.real + corner.radius * np.cos(angles)
        radii = radii - np.maximum(stations - 1, 0) * self.hob.module
        angles = np.where(stations > 1, np.arctan2(1, self.hob.slopes(radii)), angles)
        heights = np.sqrt(np.maximum(radii**2 - offset**2, 0))
        cosines = np.sin(angles)
        sines = (
            np.cos(angles) * heights + cosines * self.hob.lead_per_radian * offset / radii
        ) / radii
        radial = self.centre_distance - heights
        along = (self.pitch_radius - radial) * cosines / np.where(sines == 0, 1e-30, sines)
        return np.hypot(radial, along), along, sines

    def _contact(self, station: float) -> tuple[float, float]:
        radius, along, _ = self._contacts(np.array(station))
        return float(radius), float(along)

    @cached_property
    def _fold(self) -> tuple[float, float] | None:
        """Stations before and after the top of the undercut, or None if there is none.

        Only the part of the rack inside the pitch circle can undercut. It does if its envelope
        turns back towards the root, or if its pressure angle falls to zero.
        """
        corner = self.corner
        on_pitch_line = math.hypot(self.centre_distance - self.pitch_radius, self.offset)
        if on_pitch_line >= self._hob_radius - 1e-9:
            return None
        if on_pitch_line < corner.end.real:
            lowest = max(on_pitch_line, self.hob.base_radius)
            flank = _FLANK * (corner.end.real - lowest) / self.hob.module
            stations = np.concatenate([_ROUND, 1 + flank])
        else:
            angle = math.acos((on_pitch_line - corner.centre.real) / corner.radius)
            stations = _ROUND * angle / corner.sweep
        radii, _, sines = self._contacts(stations)
        folds = np.flatnonzero((np.diff(radii) < -1e-12) | (sines[1:] <= 0))
        if not len(folds):
            return None
        last = float(stations[folds[0]])
        if sines[folds[0] + 1] <= 0:
            last = find_root(
                lambda at: float(self._contacts(np.array(at))[2]) - 1e-9,
                last,
                stations[folds[0] + 1],
            )
        return float(stations[1]), last

    def _rival(self, station: float) -> tuple[float, float]:
        """How far a later place on the same circle cuts past a station, and its `along`.

        The excess is divided by the square of the distance between the two, so that it changes
        sign at the edge, and does not vanish for the station's own neighbours.
        """
        radius, along = self._contact(station)
        height = np.array(radius - self.root_radius)
        chord = float(self._half_chords(height))
        own = math.asin(min(along / chord, 1.0))
        reached = self._rolled(height, np.array(own))[0]
        low = -math.pi / 2
        high = math.asin(max(min(along - self.hob.module / 500, chord) / chord, -1.0))
        for _ in range(4):
            places = low + (high - low) * _GRID
            others = chord * np.sin(places)
            excess = (self._rolled(height, places)[0] - reached) / (along - others) ** 2
            best = int(excess.argmax())
            low, high = places[max(best - 1, 0)], places[min(best + 1, len(places) - 1)]
        return float(excess[best]), float(others[best])

    def _half_chords(self, heights: Reals) -> Reals:
        """How far `along` the rack's tip line meets circles that lie `heights` above the root."""
        return np.sqrt(heights * (2 * self.root_radius + heights)) + 1e-300

    def _rolled(
        self, heights: Reals, places: Reals, tangents: bool = False
    ) -> tuple[Reals, Points, Reals]:
        """The wheel's polar angle at which the rack crosses each circle at each place.

        A place is the arc sine of `along` over the half chord. Also returns the rack's tangent
        if asked, and otherwise a value with the sign of the angle's rate by place.
        """
        hob, corner, offset, root = self.hob, self.corner, self.offset, self.root_radius
        chords = self._half_chords(heights)
        along, inside = chords * np.sin(places), (chords * np.cos(places)) ** 2
        # Differences of squares keep the small distances from the hob's tip exact.
        lift = inside / (np.sqrt(root * root + inside) + root)
        radial, reach = root + lift, self.centre_distance - root
        radii = np.hypot(reach - lift, offset)
        depths = lift * (2 * reach - lift) / (self._hob_radius + radii)
        on_round = radii > corner.end.real + (0 if corner.radius else 1)
        aside = np.sqrt(np.maximum(depths * (2 * corner.radius - depths), 0))
        widths = np.where(on_round, corner.centre.imag + aside, hob.widths(radii))
        normals = np.where(
            on_round, aside + 1j * (corner.radius - depths), 1 + 1j * hob.slopes(radii)
        )
        normals = normals / abs(normals)
        sines = (
            normals.imag * (reach - lift) + normals.real * hob.lead_per_radian * offset / radii
        ) / radii
        travel = widths + hob.lead_per_radian * np.arcsin(offset / radii) - along
        turn = travel / self.pitch_radius - math.pi / self.teeth
        depth = self.pitch_radius - radial
        if tangents:
            sharp = (abs(places) >= math.pi / 2) & (chords > 1e-200)
            slopes = np.where(sharp, along + 1j * depth, normals.real + 1j * sines)
            normals = np.where(chords > 1e-200, slopes / abs(slopes), 1j) * np.exp(1j * turn)
        return turn + np.arctan2(along, radial), normals, depth * normals.real - along * sines

    def _furthest(self, heights: Reals, above: Reals) -> Reals:
        """The place on each circle that cuts furthest, below the edge or `above` it."""
        chords = self._half_chords(heights)
        low, high = -chords, chords
        if edge := self.edge:
            # Below the edge, only the rack's points beyond the one that cuts the edge count.
            radial = edge.radius**2 - edge.along_below**2
            least = np.sqrt(np.maximum((self.root_radius + heights) ** 2 - radial, 0))
            low = np.where(above, low, np.minimum(least, high))
            high = np.where(above, np.clip(edge.along_above, -chords, chords), high)
        low, high = np.arcsin(low / chords), np.arcsin(high / chords)
        places = low + (high - low) * _BRACKETS
        rates = self._rolled(heights, places)[2]
        # The angle rises to a peak in the bracket and then falls. A steep thread may give it two.
        count, each = len(_BRACKETS), np.arange(len(heights))
        # A rise before the bracket and a fall after it let either end count as a peak.
        falls = np.ones((count + 2, len(heights)), dtype=bool)
        falls[0], falls[1:-1] = False, rates <= 0
        peaks = falls[1:] & ~falls[:-1]
        first, last = peaks.argmax(axis=0), count - peaks[::-1].argmax(axis=0)

        def peak_before(sample: Indices) -> Reals:
            ends = np.clip([sample - 1, sample], 0, count - 1)
            return _zeros(
                lambda at: self._rolled(heights, at)[2], places[ends, each], rates[ends, each], 1e-7
            )

        found = peak_before(first)
        if (first == last).all():
            return found
        other = peak_before(last)
        is_further = self._rolled(heights, other)[0] > self._rolled(heights, found)[0]
        return np.where(is_further, other, found)


def _zeros(
    function: Callable[[Reals], Reals], ends: Reals, values: Reals, tolerance: float
) -> Reals:
    """Many zeros at once, by the Anderson-Bjorck method, until no step exceeds `tolerance`.

    `ends` holds two rows of arguments, and `values` the function at them. Each pair must bracket
    a zero, or be one argument twice, which is then returned.
    """
    (old, new), (at_old, at_new) = ends, values
    for _ in range(60):
        step = at_new * (new - old) / np.where(at_new == at_old, np.inf, at_new - at_old)
        guess = new - step
        if abs(step).max() < tolerance:
            break
        at_guess = function(guess)
        passed, gain = at_guess * at_new < 0, 1 - at_guess / np.where(at_new == 0, 1, at_new)
        kept = at_old * np.where(gain > 0.1, gain, 0.5)
        old, at_old = np.where(passed, new, old), np.where(passed, at_new, kept)
        new, at_new = guess, at_guess
    return guess
