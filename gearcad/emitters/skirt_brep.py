"""The cone between a toothed rim and a circle, as one face."""

import cmath
import math

import numpy as np

from gearcad.bodies.walls import Skirt
from gearcad.emitters.brep_text import BrepText, axes, knots, numbers, segment
from gearcad.emitters.patches import FittedTier, Patch
from gearcad.geometry.arrays import Points, Reals


class SkirtFace:
    """A skirt at one end of a tier. On its cone, u is the angle from the rim's first corner.

    `traces` holds each edge of the rim as a curve on the cone, and `slack` is how far those
    lie from the same edges in space.
    """

    def __init__(self, text: BrepText, skirt: Skirt, fit: FittedTier, end: int) -> None:
        self._text, self._skirt, self._end = text, skirt, end
        self._corner: Reals = fit.patches[0].poles[-end, 0]
        radius, self._seam = cmath.polar(complex(*self._corner[:2]))
        spread, rise = radius - skirt.radius, float(self._corner[2]) - skirt.height
        self._slope = math.atan(spread / rise) if abs(spread) > 1e-9 * abs(rise) else 0.0
        self._slant = math.copysign(math.hypot(spread, rise), rise)
        self._axes = axes(0, skirt.height, self._seam, 1)
        size = f"{self._axes} {float(skirt.radius)!r}"
        self._surface = text.add(
            "Surfaces", f"3 {size}\n{self._slope!r}" if self._slope else f"2 {size}"
        )
        self.slack = 0.0
        self.traces = self._traces(fit)

    def close(self, vertex: int, rim: list[int], slack: float) -> tuple[int, int]:
        """The face and the edge of its circle, given the rim's first vertex and its edges."""
        text, skirt = self._text, self._skirt
        foot = cmath.rect(skirt.radius, self._seam)
        point = [foot.real, foot.imag, skirt.height]
        (own,) = text.vertices(np.array([point]), slack)
        curve = text.add("Curves", f"2 {self._axes} {float(skirt.radius)!r}")
        trace = self._on_cone(segment((0, 0), (math.tau, 0), math.tau), math.tau)
        (circle,) = text.edges([f"1 {curve} 0 0 {math.tau!r}\n{trace}"], [(own, own)], slack)
        # Like any patch of the wall, the face runs from its lower rim to its upper one.
        step = -1 if self._end else 1
        lower, upper = [(own, point, 0.0), (vertex, self._corner.tolist(), self._slant)][::step]
        sign, length = (1 if upper[2] > lower[2] else -1), abs(self._slant)
        line = text.add("Curves", segment(lower[1], upper[1], length))
        first, second = (
            text.add("Curve2ds", segment((u, lower[2]), (u, upper[2]), length))
            for u in (math.tau, 0.0)[::sign]
        )
        record = f"1 {line} 0 0 {length!r}\n3 {first} {second}CN {self._surface} 0 0 {length!r}\n"
        (seam,) = text.edges([record], [(lower[0], upper[0])], slack)
        bottom, top = [[circle], rim][::step]
        (wire,) = text.wires([[*bottom, seam, *(-edge for edge in reversed(top)), -seam]])
        return sign * text.faces([(self._surface, 0)], [(sign * wire,)])[0], circle

    def _traces(self, fit: FittedTier) -> list[str]:
        slots, traces, angle = fit.tier.slots, [], 0.0
        shapes = [self._shape(patch) for patch in fit.patches]
        for index in slots.curves.tolist():
            head, poles, tail, length = shapes[index]
            placed = numbers((poles + angle).view(float))
            traces.append(self._on_cone(f"{head} {placed} {tail}", length))
            angle += poles[-1].real
        return traces

    def _shape(self, patch: Patch) -> tuple[str, Points, str, float]:
        """A patch's rim on the cone, from u = 0: its record in three parts, and its range."""
        rim = patch.poles[-self._end]
        if patch.across is None:
            assert patch.cone
            sweep = float(np.diff(patch.cone.angles[-self._end])[0])
            poles = np.array([0, sweep]) + 1j * self._flattened(rim).imag
            return "7 0 0 1 2 2", poles, f"0 2 {abs(sweep)!r} 2", abs(sweep)
        basis = patch.across
        points = basis.values @ rim
        poles = basis.poles(self._flattened(points))
        on_cone = basis.values @ poles
        radii = self._skirt.radius + on_cone.imag * math.sin(self._slope)
        plane = points[:, 0] + 1j * points[:, 1]
        across = radii * np.exp(1j * (on_cone.real + np.angle(plane[0]))) - plane
        up = self._skirt.height + on_cone.imag * math.cos(self._slope) - points[:, 2]
        self.slack = max(self.slack, float(np.hypot(abs(across), up).max()))
        return f"7 0 0 {basis.degree} {len(poles)} {len(basis.knots)}", poles, knots(basis), 1.0

    def _flattened(self, points: Reals) -> Points:
        plane = points[:, 0] + 1j * points[:, 1]
        slants = (abs(plane) - self._skirt.radius) * math.sin(self._slope)
        slants += (points[:, 2] - self._skirt.height) * math.cos(self._slope)
        return np.angle(plane / plane[0]) + 1j * slants

    def _on_cone(self, curve: str, length: float) -> str:
        return f"2 {self._text.add('Curve2ds', curve)} {self._surface} 0 0 {length!r}\n"
