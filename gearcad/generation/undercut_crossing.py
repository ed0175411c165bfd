"""A fillet and a flank joined so that the joint moves smoothly from section to section.

At the onset of undercut the two curves graze, and a general search for their crossing
wavers by more than a surface fit allows.
"""

import numpy as np

from gearcad.geometry.arrays import Reals, cross
from gearcad.geometry.curves import Curve
from gearcad.geometry.solvers import find_minimum, invert

_TABLE = np.linspace(0, 1, 33)
_AROUND = np.array([-1.0, 0.0, 1.0])
#: A cusp this near the start of the flank is too slight for Newton's method.
_SLIGHT = 5e-4


def initial_rise(flank: Curve) -> float:
    """Negative if the flank starts by falling to a cusp, so that the fillet undercuts it."""
    before, _, after = abs(flank.points(1e-4 * _AROUND))
    return float(after - before)


def joined(fillet: Curve, flank: Curve, tip_radius: float) -> list[Curve] | None:
    """Both curves up to the tip, or None if they are not the plain case."""
    cusp = (
        0.0 if initial_rise(flank) >= 0 else find_minimum(lambda t: abs(flank.points(t)), 0, 1)[0]
    )
    head = _at_radius(flank, cusp, tip_radius)
    if head is None:
        return None
    if not cusp:
        return [fillet, flank.between(0, head)]
    # Near its cusp the flank is a semicubical parabola, whose tangent meets it again here.
    start = 1.5 * cusp
    end = _at_radius(fillet, 0.0, float(abs(flank.points(np.array(start)))))
    if end is None:
        return [fillet, flank.between(start, head)] if cusp < _SLIGHT else None
    step = cusp / 1000
    for _ in range(12 if cusp >= _SLIGHT else 0):
        rising, crossing = fillet.points(end + 1e-6 * _AROUND), flank.points(start + step * _AROUND)
        along, across = (rising[2] - rising[0]) / 2e-6, (crossing[2] - crossing[0]) / (2 * step)
        gap, angle = crossing[1] - rising[1], cross(along, across)
        move = cross(gap, along) / angle
        end, start = end + cross(gap, across) / angle, start + move
        if not (0 < end <= 1 and cusp < start < head):
            return None
        if abs(move) < 1e-7:
            break
    else:
        if cusp >= _SLIGHT:
            return None
    return [fillet.between(0, float(end)), flank.between(float(start), head)]


def _at_radius(curve: Curve, first: float, radius: float) -> float | None:
    """The parameter past `first` at which a steadily rising curve reaches a radius."""

    def radii(parameters: Reals) -> Reals:
        return abs(curve.points(parameters))

    parameters = first + (1 - first) * _TABLE
    table = radii(parameters)
    if (np.diff(table) <= 0).any() or not table[0] < radius <= table[-1]:
        return None
    return float(invert(radii, np.array([radius]), parameters, table)[0])
