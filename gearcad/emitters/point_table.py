"""Outlines as a CSV table of points."""

import numpy as np

from gearcad.bodies.scene import MILLIMETRES, Scene
from gearcad.emitters.markup import decimal
from gearcad.geometry.chords import chord_parameters


def render(scene: Scene, tolerance: float) -> bytes:
    """Points on each contour, counter-clockwise, whose chords stay within the tolerance.

    A row has the role of the curve that starts there. The first point is not repeated.
    """
    unit, lines = MILLIMETRES[scene.units], ["x,y,contour,layer,role"]
    for number, contour in enumerate(scene.contours(), 1):
        for run in contour.profile.without_slivers(tolerance / 20).runs:
            pitch = [c.points(chord_parameters([c], 0.95 * tolerance)[:-1]) for c in run.curves]
            roles = [c.role for c, points in zip(run.curves, pitch, strict=True) for _ in points]
            placed = contour.motion.points(run.repeat(np.concatenate(pitch))) / unit
            lines += [
                f"{decimal(point.real, 9)},{decimal(point.imag, 9)},{number},{contour.layer},{role}"
                for point, role in zip(placed.tolist(), roles * run.count, strict=True)
            ]
    return "\n".join([*lines, ""]).encode()
